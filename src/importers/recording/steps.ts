/** The symbols of the inputs, and the steps that delete what a query has created. */
import { replaceExactNumbers } from '../../expressions/index.js';
import { rememberStep, removeAllStep } from '../isolation.js';
import { tidy } from '../write.js';
import type { Item } from './carry.js';

import { isHtml, isRedirect, succeeded, type Parameters, type Request } from './exchange.js';
import type { Input } from './inputs.js';
import { intentOf } from './intent.js';
import { renamed } from './removals.js';
import { reference, variablesIn, type Variables } from './variables.js';

/** With more inputs than this, the shapes of their replies make too many states for a first run. */
export const FEW_INPUTS = 15;

/** No input has this name, since theirs have no underscore. */
const OUTCOME = 'page_outcome';
const OUTCOME_SYMBOL = {
  input: false,
  description:
    'The status, and where a redirect leads, without the parameters and the segments that hold digits.',
  steps: [],
  returns:
    "${trim(${status} ${translate(${header.Location ?: ''}, '^\\w+://[^/]*|[?#;].*|[^/]*\\d[^/]*', '')})}",
};

const isPage = ({ exchanges }: Input): boolean =>
  exchanges.some(({ reply }) => (isHtml(reply) && reply!.status < 400) || isRedirect(reply));

const STATUS_AND_EMPTINESS = "${status}${iif(${text.trim()} == '[]', ' []', '')}";

export class Steps {
  readonly #inputs: readonly Input[];
  readonly #items: readonly Item[];
  readonly #variables: Variables;
  /** By the request that deletes them, the variable that lists the items which a query has created. */
  readonly #lists = new Map<string, { list: string; removal: Request; ids: string[] }>();
  /** What all requests have in common, which goes to the endpoint. */
  readonly shared: { readonly headers: Parameters; readonly auth: object | undefined };

  constructor(inputs: readonly Input[], items: readonly Item[], variables: Variables) {
    this.#inputs = inputs;
    this.#items = items;
    this.#variables = variables;
    const requests = inputs.flatMap(({ exchanges, effect }) =>
      [exchanges[0].request, effect.removal ?? []].flat(),
    );
    const isShared = (part: (request: Request) => unknown): boolean =>
      new Set(requests.map((request) => JSON.stringify(part(request)))).size === 1;
    const headers = Object.entries(requests[0]!.headers).filter(
      ([name]) => name !== 'Content-Type' && isShared((request) => request.headers[name]),
    );
    this.shared = {
      headers: Object.fromEntries(headers),
      auth: isShared(({ auth }) => auth) ? requests[0]!.auth : undefined,
    };
  }

  symbols(): Record<string, object> {
    const symbols = Object.fromEntries(this.#inputs.map((input) => [input.name, this.#symbolOf(input)]));
    return this.#inputs.some(isPage) ? { ...symbols, [OUTCOME]: OUTCOME_SYMBOL } : symbols;
  }

  #symbolOf(input: Input): object {
    const { exchanges, effect, captures } = input;
    const isNew = (name: string): boolean => effect.creates.some(({ variable }) => variable === name);
    // Only a creation must give its value. Any other reply that lacks one leaves the variable as it is.
    const sources = [...captures].map(
      ([name, source]) => [name, isNew(name) ? source : { ...source, default: reference(name) }] as const,
    );
    const then = [
      ...(sources.length > 0
        ? [
            {
              capture: Object.fromEntries(sources),
              ...(effect.creates.length > 0 && { errorOutput: '${status} without an id' }),
            },
          ]
        : []),
      ...effect.creates.flatMap((item) => this.#forgetReusedId(item)),
      ...(effect.removal ? [this.#remember(effect.removal, input)] : []),
    ];
    return {
      ...(effect.isHarmful && { input: false }),
      steps: [
        this.#send(exchanges[0].request),
        ...(then.length > 0 ? [{ if: { condition: '${status} < 400', then } }] : []),
        ...(isPage(input) ? [{ call: { symbol: OUTCOME, as: 'outcome' } }] : []),
      ],
      output: isPage(input) ? '${outcome}' : this.#outputOf(input),
    };
  }

  /** The steps of `finally`, once the symbols are made. What was created later goes first, since it may lie in the other. */
  cleanup(): object[] {
    const removals = [...this.#lists.values()].reverse().map(({ list, removal, ids }) => {
      const request = renamed(removal, (name) => (ids.includes(name) ? `\${${list}.${name}}` : undefined));
      if ('If-Match' in request.headers) request.headers['If-Match'] = '*';
      return removeAllStep(list, [this.#send(request)]);
    });
    const kindOf = ({ exchanges }: Input): string => intentOf(exchanges[0].request).kind;
    if (removals.length === 0 || !this.#inputs.some((input) => kindOf(input) === 'logout')) return removals;
    // The query may have logged out.
    const before = this.#inputs.slice(
      0,
      this.#inputs.findIndex(({ effect }) => effect.removal),
    );
    const logins = before.filter(
      (input) =>
        !input.effect.isCreation &&
        input.exchanges.some(succeeded) &&
        (kindOf(input) === 'login' ||
          [...input.captures.keys()].some((name) => this.#variables.secrets.has(name))),
    );
    return [...logins.map(({ name }) => ({ call: name })), ...removals];
  }

  #send(request: Request): object {
    const { method, path, query, headers, cookies, auth, ...body } = request;
    const own = Object.entries(headers).filter(([name]) => !Object.hasOwn(this.shared.headers, name));
    const exact = replaceExactNumbers(
      body,
      (number) => `\${convertTo('${String(number)}', number)}`,
    ) as object;
    const rest = {
      ...tidy({
        query,
        headers: Object.fromEntries(own),
        cookies,
        auth: this.shared.auth ? undefined : auth,
      }),
      ...exact,
    };
    const target = `/${path.join('/')}`;
    return {
      request:
        Object.keys(rest).length === 0 && /^[A-Z-]+$/.test(method)
          ? `${method} ${target}`
          : { method, path: target, ...rest },
    };
  }

  #remember(removal: Request, { name, effect }: Input): object {
    const key = JSON.stringify(removal);
    if (!this.#lists.has(key)) {
      const ids = [...new Set(variablesIn(removal))].filter((id) =>
        this.#items.some(({ variable }) => variable === id),
      );
      const list = this.#variables.add(`created ${effect.creates[0]?.variable ?? name}`, null);
      this.#lists.set(key, { list, removal, ids });
    }
    const { list, ids } = this.#lists.get(key)!;
    return rememberStep(list, ids);
  }

  /** A system may give the id of a deleted item to a new one. Two variables would then name one item. */
  #forgetReusedId({ variable, kind, isChosen }: Item): object[] {
    return this.#items
      .filter((other) => !isChosen && other.kind === kind && other.variable !== variable)
      .map(({ variable: other }) => ({
        if: {
          condition: `${reference(other)} == ${reference(variable)}`,
          then: [{ set: { [other]: this.#variables.initial.get(other) } }],
        },
      }));
  }

  #outputOf({ exchanges, effect }: Input): string {
    const { request } = exchanges[0];
    const isOneItem =
      effect.target === 'own' &&
      (variablesIn(request.path.findLast(Boolean)).length > 0 || intentOf(request).operation !== undefined);
    const isAboutOne = isOneItem || effect.isCreation;
    if (
      this.#inputs.length > FEW_INPUTS ||
      (!isAboutOne && this.#inputs.some((input) => input.effect.isLasting))
    )
      return '${status}';
    // The shape of a list tells which kinds of item it holds, and each mixture would be a state.
    const isList =
      !isAboutOne &&
      intentOf(request).kind === 'read' &&
      exchanges.some(({ reply }) => reply?.text.includes('[') ?? true);
    if (!isList || !this.#inputs.some((input) => input.effect.isCreation)) return 'auto';
    const isPlain = Object.keys(request.query).length === 0 && /^\s*\[/.test(exchanges[0].reply?.text ?? '');
    return isPlain && this.#items.length <= 1 ? STATUS_AND_EMPTINESS : '${status}';
  }
}
