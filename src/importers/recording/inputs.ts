/** Joins the repeats of a request into one input, names the inputs, and picks those that the user asked for. */
import { refuseArgument } from '../../errors.js';
import { percentDecoded } from '../../escapes.js';
import { toJson } from '../../expressions/index.js';
import { Names } from '../names.js';
import { camelCase, fitsGlob, isPlural, singular, wordsOf } from '../words.js';
import { brief } from '../brief.js';
import type { Effect } from './effects.js';
import { cookiesSetBy, isHtml, type Exchange, type Source } from './exchange.js';
import { intentOf } from './intent.js';
import { append } from './lists.js';
import { isConstant, variablesIn } from './variables.js';
import { isIdSegment, nounsOf } from './words.js';

export interface Input {
  readonly name: string;
  /** The repeats, in the recorded order. The first one's request is sent. */
  readonly exchanges: readonly [Exchange, ...Exchange[]];
  readonly effect: Effect;
  readonly captures: ReadonlyMap<string, Source>;
}

const INCIDENTAL_HEADER = /^(?:Accept|Content-Type|X-Requested-With)$/;
const VERBS: Readonly<Record<string, string>> = { PUT: 'replace', PATCH: 'update' };
const MOST_WORDS = 6;

export function inputsOf(effects: ReadonlyMap<Exchange, Effect>, mask: (text: string) => string): Input[] {
  const repeats = new Map<string, Exchange[]>();
  for (const [exchange, effect] of effects) append(repeats, signatureOf(exchange, effect), exchange);
  const names = new Names();
  return [...repeats.values()].flatMap((all) => {
    // Creations that fill different variables stay apart. One that was refused goes with the first.
    const byItem = new Map<string, Exchange[]>();
    const itemOf = (exchange: Exchange): string =>
      effects
        .get(exchange)!
        .creates.map(({ variable }) => variable)
        .join();
    const usual = all.map(itemOf).find(Boolean) ?? '';
    for (const exchange of all) append(byItem, itemOf(exchange) || usual, exchange);
    return [...byItem.values()].map((group): Input => {
      const exchanges = group as [Exchange, ...Exchange[]];
      const own = exchanges.map((exchange) => effects.get(exchange)!);
      const effect =
        own.find(({ creates }) => creates.length > 0) ??
        own.find(({ isHarmful, isLasting }) => isHarmful || isLasting) ??
        own[0]!;
      const words = wordsOf(mask(phraseOf(exchanges[0], effect))).slice(0, MOST_WORDS);
      const name = camelCase(words);
      const captures = new Map(exchanges.flatMap((exchange) => [...exchange.captures]).reverse());
      return { name: names.takeAsItIs(name.slice(0, 40) || 'request'), exchanges, effect, captures };
    });
  });
}

function signatureOf({ request }: Exchange, { target }: Effect): string {
  const isAny = (segment: string): boolean =>
    target === 'existing' && isConstant(segment) && isIdSegment(segment);
  const sorted = (entries: [string, unknown][]): unknown => entries.sort(([a], [b]) => (a < b ? -1 : 1));
  return toJson({
    ...request,
    auth: request.auth ?? null,
    path: request.path.map((segment) => (isAny(segment) ? '*' : segment)),
    query: sorted(Object.entries(request.query)),
    headers: sorted(Object.entries(request.headers).filter(([name]) => !INCIDENTAL_HEADER.test(name))),
  });
}

/** Such as "create todo", "list todos", "login" or "delete article favorite". */
function phraseOf({ title, request, reply }: Exchange, { isCreation, target }: Effect): string {
  if (title !== undefined && wordsOf(title).length > 0 && !title.includes('/')) return title;
  const { kind, operation, last } = intentOf(request);
  if (operation !== undefined) return operation;
  const { method, path } = request;
  const named = percentDecoded(last.replace(/\$\{.*?\}/g, '')) || 'root';
  const endsInId = isIdSegment(path.findLast(Boolean) ?? '');
  if (kind === 'login' || kind === 'logout') return kind === 'login' && /refresh/i.test(last) ? named : kind;
  if (kind === 'read' && method === 'GET' && !endsInId && isPlural(named) && !isHtml(reply))
    return `list ${named}`;
  const owner = path[path.findLastIndex(isIdSegment) - 1] ?? '';
  const noun =
    endsInId || isCreation
      ? singular(named)
      : `${target === 'none' || isIdSegment(owner) ? '' : singular(owner)} ${named}`;
  if (method === 'POST' && nounsOf(named).length === 0)
    return `${named} ${intentOf(request).nouns.join(' ')}`;
  return `${isCreation ? 'create' : kind === 'delete' ? 'delete' : (VERBS[method] ?? method)} ${noun}`;
}

/** The inputs that `patterns` match, and those that they need: logins, and what sets their variables. */
export function pick(inputs: readonly Input[], patterns: readonly string[]): readonly Input[] {
  if (patterns.length === 0) return inputs;
  const picked = new Set(
    patterns.flatMap((pattern) => {
      const found = inputs.filter((input) => matches(input, pattern));
      if (found.length > 0) return found;
      return refuseArgument(
        `--only ${pattern} matches no path, name or folder. The inputs are ${brief(inputs.map(({ name }) => name))}.`,
      );
    }),
  );
  const requestOf = ({ exchanges }: Input): Exchange['request'] => exchanges[0].request;
  for (const input of picked) {
    const needed = variablesIn([requestOf(input), input.effect.removal]);
    for (const other of inputs) {
      const isLogin = intentOf(requestOf(other)).kind === 'login';
      const opensSession = isLogin && other.exchanges.some(({ reply }) => cookiesSetBy(reply).length > 0);
      const registers =
        intentOf(requestOf(input)).kind === 'login' &&
        other.effect.isCreation &&
        variablesIn(requestOf(other)).filter((name) => needed.includes(name)).length > 1;
      const sets = needed.some(
        (name) => other.captures.has(name) || other.effect.creates.some(({ variable }) => variable === name),
      );
      if (opensSession || registers || sets) picked.add(other);
    }
  }
  return inputs.filter((input) => picked.has(input));
}

/** A path matches with all that lies below it, and `*` stands for any text. */
function matches({ name, exchanges }: Input, pattern: string): boolean {
  const glob = pattern.replace(/\/$/, '');
  const inPath = `*${glob.startsWith('/') ? '' : '/'}${glob}/*`;
  return exchanges.some(
    ({ title = '', folders = [], request }) =>
      [name, title, ...folders].some((text) => fitsGlob(glob, text)) ||
      fitsGlob(inPath, `/${request.path.join('/')}/`),
  );
}
