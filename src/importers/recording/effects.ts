/** What each request does to the system's data, and so what a query has to undo, or must not do at all. */
import { parseJson, toJson } from '../../expressions/index.js';
import type { Item } from './carry.js';
import { succeeded, type Exchange, type Request } from './exchange.js';
import { fieldsOf, holdsId } from './fields.js';
import { intentOf } from './intent.js';
import { reference, replaceVariables, variablesIn } from './variables.js';
import { CREATES, isIdSegment, isPlural, missingLike, wordsOf } from './words.js';

export interface Effect {
  /** The variables of the items that it creates. */
  readonly creates: readonly Item[];
  /** Whether it adds something to the system. */
  readonly isCreation: boolean;
  /** What it acts on: an item of the query's own, one that was there before, or no single item. */
  readonly target: 'own' | 'existing' | 'none';
  /** The request that undoes it. */
  readonly removal: Request | undefined;
  /** Whether the recording itself undid it. */
  readonly wasUndone: boolean;
  /** Whether it would change or delete data that the recording did not create. */
  readonly isHarmful: boolean;
  /** Whether later queries may see what it did. */
  readonly isLasting: boolean;
}

/** `fresh` has the variables whose values are new in each query, so that what they name is the query's own. */
export function effectsOf(
  exchanges: readonly Exchange[],
  items: readonly Item[],
  fresh: ReadonlyMap<string, unknown> = new Map(),
): Map<Exchange, Effect> {
  const own = new Map(items.map((item) => [item.variable, item]));
  const facts = exchanges.map((exchange, at) => {
    const intent = intentOf(exchange.request);
    const id = idOf(exchange.request, intent.operation !== undefined || intent.kind !== 'post');
    const item = variablesIn(id)
      .map((name) => own.get(name))
      .findLast(Boolean);
    return { exchange, at, intent, id, item, path: exchange.request.path.join('/') };
  });
  const deletions = facts.filter(({ exchange, intent }) => intent.kind === 'delete' && succeeded(exchange));
  // DELETE /articles/1/favorite does not delete the article.
  const removers = deletions.filter(({ exchange: { request }, id, intent }) => {
    const after = request.path.slice(request.path.indexOf(id!) + 1).filter(Boolean);
    return (
      !request.path.includes(id!) ||
      after.length === 0 ||
      (request.method !== 'DELETE' && after.join() === intent.last)
    );
  });
  /** Paths such as /articles/1/favorite, which one method turns on and DELETE turns off. */
  const switches = new Set(
    facts
      .filter(
        ({ intent, path, exchange: { request } }) =>
          /^P(?:OST|UT)$/.test(request.method) &&
          !intent.operation &&
          !isPlural(intent.last) &&
          path.endsWith(intent.last) &&
          !isPlural(request.path.at(-2) ?? ''),
      )
      .filter(
        ({ exchange, path, at }) =>
          !items.some(({ creators }) => creators.has(exchange)) &&
          (deletions.find((one) => one.path === path && one.exchange.request.method === 'DELETE')?.at ?? 0) >
            at,
      )
      .map(({ path }) => path),
  );

  return new Map(
    facts.map(({ exchange, at, intent, id, item, path }) => {
      const { request, reply } = exchange;
      const creates = items.filter(({ creators }) => creators.has(exchange));
      const isWrite = ['post', 'change', 'delete'].includes(intent.kind);
      const isSwitch = isWrite && switches.has(path);
      const soundsNew = isPlural(intent.last) || wordsOf(intent.last).some((word) => CREATES.test(word));
      const isCreation =
        creates.length > 0 ||
        (intent.kind === 'post' && !isSwitch && succeeded(exchange) && (reply?.status === 201 || soundsNew));
      const isAbsent = reply?.status === 404 && variablesIn(id).length === 0;
      const isOwn = item !== undefined || variablesIn(id).some((name) => fresh.has(name));
      const target = isOwn ? 'own' : id === undefined || isAbsent ? 'none' : 'existing';
      const remover = removers.find((one) => creates.some(({ kind }) => kind === one.item?.kind));
      const switchOff =
        isSwitch && intent.kind !== 'delete' && !isOwn
          ? deletions.find((one) => one.path === path)
          : undefined;
      const removal = remover
        ? withItem(remover.exchange.request, remover.item!, creates)
        : switchOff?.exchange.request;
      const isRisky =
        intent.kind === 'delete'
          ? !isOwn && !isAbsent
          : isWrite && target === 'existing' && !isCreation && !(intent.kind === 'post' && soundsNew);
      const isHarmful = isRisky && !isSwitch;
      const isLasting =
        isWrite && !isHarmful && !removal && succeeded(exchange) && (isCreation || (!isOwn && !isSwitch));
      const wasUndone = removers.some((one) => one.at > at && creates.includes(one.item!));
      return [exchange, { creates, isCreation, target, removal, wasUndone, isHarmful, isLasting }];
    }),
  );
}

/** The value that says which item a request is about: the last id in its path, or else one among its fields. */
function idOf(request: Request, mayBeInFields: boolean): string | undefined {
  const { path } = request;
  const isName = (index: number): boolean =>
    request.method !== 'POST' &&
    request.method !== 'GET' &&
    isPlural(path[index - 1] ?? '') &&
    !isPlural(path[index]!);
  const inPath = path.findLast((segment, index) => segment !== '' && (isIdSegment(segment) || isName(index)));
  if (inPath !== undefined || !mayBeInFields) return inPath;
  const ids = fieldsOf(request).filter(
    (field) =>
      !['path', 'headers', 'cookies', 'auth'].includes(field.place) &&
      holdsId(field) &&
      !/key|code|number/i.test(field.name),
  );
  return (ids.find(({ name }) => /^_?id$/i.test(name)) ?? ids[0])?.value;
}

/** `request`, which deletes `recorded`, for the item of the same kind among `items`. */
function withItem(request: Request, recorded: Item, items: readonly Item[]): Request {
  const { variable } = items.find(({ kind }) => kind === recorded.kind)!;
  return renamed(request, (name) => (name === recorded.variable ? reference(variable) : undefined));
}

/** A copy of `request` that reads other variables. */
export function renamed(request: Request, replacement: (name: string) => string | undefined): Request {
  return parseJson(replaceVariables(toJson(request), replacement)) as Request;
}

/** A number that was not found in the recording may be given to an item while learning, so one that will not takes its place. */
export function keepAbsent(effects: ReadonlyMap<Exchange, Effect>): void {
  const creations = [...effects].filter(([, { isCreation }]) => isCreation);
  const collections = new Set(creations.map(([{ request }]) => request.path.join('/').replace(/\/$/, '')));
  const reach = creations.some(([, { isLasting }]) => isLasting) ? 1_000_000 : 100;
  for (const { request, reply } of effects.keys()) {
    const { path } = request;
    const last = path.at(-1)!;
    if (
      reply?.status === 404 &&
      /^\d+$/.test(last) &&
      Number(last) < reach &&
      collections.has(path.slice(0, -1).join('/'))
    )
      path[path.length - 1] = String(missingLike(last, true));
  }
}
