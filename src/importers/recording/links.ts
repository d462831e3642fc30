/** Finds the values that one request brought about and later ones used. */
import { literal } from '../../project/literal.js';
import { succeeded, type Exchange } from './exchange.js';
import { fieldsOf, nounsAt } from './fields.js';
import { givenBy, type Given } from './given.js';
import { intentOf, type Intent } from './intent.js';
import { append } from './lists.js';
import { fits, lastWord, mayBeCarried, newNameOf, type Link, type Use } from './match.js';
import type { Variables } from './variables.js';
import { isIdName, isIdSegment, isSecretName, nounsOfKey } from './words.js';

const ID = /^_?(?:uu)?id$/i;

export function linksOf(exchanges: readonly Exchange[], variables: Variables): Link[] {
  const intents = exchanges.map(({ request }) => intentOf(request));
  const uses = exchanges.map(({ request }, at) =>
    fieldsOf(request).map((field): Use => {
      const nouns = nounsAt(field.name, field.parent, field.place === 'path' ? [] : intents[at]!.nouns);
      return { at, field, value: variables.resolve(field.value), nouns };
    }),
  );
  const usesOf = new Map<string, Use[]>();
  for (const use of uses.flat()) append(usesOf, use.value, use);
  const links = new Map<string, Link[]>();
  const sent = new Sent();
  const linked = new Map<Use, Link>();
  const aliases = new Set<Link>();
  const absent = new Set<string>();
  const join = (link: Link, use: Use): void => {
    link.uses.push(use);
    linked.set(use, link);
  };

  for (const [at, exchange] of exchanges.entries()) {
    const intent = intents[at]!;
    const { request, reply } = exchange;
    const path = request.path.join('/');
    const isCreated = reply?.status === 201 || (request.method === 'PUT' && absent.has(path));
    if (reply?.status === 404) absent.add(path);
    else if (succeeded(exchange)) absent.delete(path);
    const mayCreate = succeeded(exchange) && intent.kind !== 'login' && (intent.kind === 'post' || isCreated);
    for (const use of uses[at]!) sent.add(use);
    const given = givenAt(at, exchange, intent, mayCreate, usesOf).filter((link) => {
      // What the client sent first is not the system's. But it may have asked for an id before that was given out.
      const earlier = link.isNew
        ? uses[at]!.filter(({ value }) => value === link.value)
        : sent.with(link.value);
      return !earlier.some((use) => fits(link, use));
    });
    const isAssigned = given.some(({ isNew, name }) => isNew && lastWord(name) === 'id');
    const candidates = uses[at]!.filter(({ field }) => !(isAssigned && ID.test(field.name)));
    const chosen = mayCreate ? chosenIn(candidates, exchange, intent, usesOf) : undefined;
    for (const use of uses[at]!) {
      const known = links.get(use.value)?.filter((link) => fits(link, use)) ?? [];
      // An id may be given out again after a deletion, and any later reply may repeat a value.
      const link =
        known.findLast(({ isNew }) => isNew) ?? (isSecretName(use.field.name) ? known[0] : known.at(-1));
      if (use === chosen && (link === undefined || (link.isNew && isCreated))) {
        const { value, nouns, field } = use;
        const own: Link = {
          at,
          name: field.name || 'id',
          value,
          isNumber: field.isNumber,
          nouns,
          isNew: true,
          uses: [],
          renamings: [],
        };
        append(links, value, own);
        for (const other of usesOf.get(value)!)
          if (other === use || (other.at <= at && !linked.has(other) && fits(own, other))) join(own, other);
      } else if (link && !linked.has(use)) join(link, use);
    }
    const last = uses[at]!.findLast(({ field }) => field.place === 'path' && field.name === '');
    const updated = last && intent.kind === 'change' ? linked.get(last) : undefined;
    const renamed = updated && newNameOf(updated, exchange);
    if (renamed) {
      // It shares the lists of the item's link, which so gets the uses of the new value.
      const alias = { ...updated, value: literal(renamed.value) };
      alias.renamings.push({ at, source: renamed.source });
      aliases.add(alias);
      append(links, alias.value, alias);
    }
    for (const link of given) {
      // Of the replies that give one value, the last before its use counts. For a token, the first does.
      const known = links.get(link.value) ?? [];
      const same = known.findIndex(
        ({ isNew, name, nouns }) => !isNew && name === link.name && String(nouns) === String(link.nouns),
      );
      if (link.isNew || same < 0) append(links, link.value, link);
      else if (!isSecretName(link.name)) known[same] = link;
    }
  }
  return [...links.values()]
    .flat()
    .filter((link) => !aliases.has(link))
    .sort((a, b) => a.at - b.at);
}

/** The values that were sent so far, each once for each kind of place. */
class Sent {
  readonly #uses = new Map<string, Map<string, Use>>();

  add(use: Use): void {
    const places = this.#uses.get(use.value) ?? new Map<string, Use>();
    this.#uses.set(use.value, places.set([use.field.place, use.field.name, ...use.nouns].join(), use));
  }

  with(value: string): Use[] {
    return [...(this.#uses.get(value)?.values() ?? [])];
  }
}

/** What a reply gives that identifies a new item, or that some request holds. */
function givenAt(
  at: number,
  exchange: Exchange,
  intent: Intent,
  mayCreate: boolean,
  usesOf: ReadonlyMap<string, Use[]>,
): Link[] {
  const all = exchange.reply && succeeded(exchange) ? givenBy(exchange.reply) : [];
  const isAboutSubject = (name: string): boolean =>
    nounsOfKey(name).every((noun) => intent.nouns.includes(noun));
  const ids = mayCreate
    ? all.filter(({ name, depth }) => depth < Infinity && isIdName(name) && isAboutSubject(name))
    : [];
  const top = ids.reduce((least, { depth }) => (depth > 0 ? Math.min(least, depth) : least), Infinity);
  const isOwn = (given: Given): boolean =>
    ids.includes(given) &&
    (given.depth === 0
      ? isAboutSubject(given.parent) || exchange.reply?.status === 201
      : given.depth === top);
  return all.flatMap((given) => {
    const [value, isNew] = [literal(given.value), isOwn(given)];
    if (value === '' || (!isNew && !(usesOf.has(value) && mayBeCarried(given)))) return [];
    const own = nounsAt(given.name, given.parent, intent.nouns);
    const nouns = isNew ? [...new Set([...own, ...intent.nouns])] : own;
    const { name, isNumber, source } = given;
    return [{ at, name, value, isNumber, nouns, isNew, source, uses: [], renamings: [] }];
  });
}

/** The field in which a creation names its item: the end of a PUT's path, an id, or what later paths repeat. */
function chosenIn(
  uses: readonly Use[],
  { request }: Exchange,
  intent: Intent,
  usesOf: ReadonlyMap<string, Use[]>,
): Use | undefined {
  if (request.method === 'PUT') {
    const last = uses.findLast(
      ({ field, value }) => field.place === 'path' && field.name === '' && value !== '',
    );
    return last && !isIdSegment(last.field.parent) && last.field.parent !== '' ? last : undefined;
  }
  const isAboutSubject = (use: Use): boolean => use.nouns.some((noun) => intent.nouns.includes(noun));
  const candidates = uses
    .filter(
      ({ field, value }) =>
        ['json', 'form', 'multipart'].includes(field.place) && !/^0?$|\$\{\w+\(/.test(value),
    )
    .filter(isAboutSubject);
  const isRepeated = ({ at, value }: Use): boolean =>
    usesOf.get(value)!.some((use) => use.at > at && use.field.place === 'path' && isAboutSubject(use));
  return candidates.find(({ field }) => ID.test(field.name)) ?? candidates.find(isRepeated);
}
