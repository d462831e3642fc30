/** What each request does to the system's data, and so what a query has to undo, or must not do at all. */
import { isPlural, wordsOf } from '../words.js';
import type { Item } from './carry.js';
import { succeeded, type Exchange, type Request } from './exchange.js';
import { actsOf, Removals, type Act } from './removals.js';
import { isConstant, variablesIn } from './variables.js';
import { CREATES, isIdSegment, missingLike } from './words.js';

export interface Effect {
  /** The variables of the items that it creates. */
  readonly creates: readonly Item[];
  /** Whether it adds something to the system. */
  readonly isCreation: boolean;
  /** Whether it gives one of the query's own items a new slug or name. */
  readonly renames: boolean;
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
  const acts = actsOf(exchanges, items);
  const removals = new Removals(acts);
  const isOwn = ({ item, id }: Act): boolean =>
    item !== undefined || variablesIn(id).some((name) => fresh.has(name));
  return new Map(acts.map((act) => [act.exchange, effectOf(act, isOwn(act), removals)]));
}

function effectOf(act: Act, isOwn: boolean, removals: Removals): Effect {
  const { exchange, intent, id, creates, renames } = act;
  const status = exchange.reply?.status;
  const isWrite = ['post', 'change', 'delete'].includes(intent.kind);
  const switchOff = isWrite ? removals.ofSwitch(act) : undefined;
  const soundsNew = isPlural(intent.last) || wordsOf(intent.last).some((word) => CREATES.test(word));
  const adds = intent.kind === 'post' && !switchOff && (status === 201 || soundsNew);
  const isCreation = creates.length > 0 || (adds && succeeded(exchange));
  const isAbsent = status === 404 && variablesIn(id).length === 0;
  const target = isOwn ? 'own' : id === undefined || isAbsent ? 'none' : 'existing';
  // A switch on one of the query's own items goes with that item.
  const removal = removals.ofItem(act) ?? (isOwn || intent.kind === 'delete' ? undefined : switchOff);
  const touchesOthers =
    intent.kind === 'delete' ? !isOwn && !isAbsent : target === 'existing' && !isCreation && !adds;
  const isHarmful = isWrite && touchesOthers && !switchOff;
  const staysBehind = isCreation ? !removal : !isOwn && !switchOff && !isHarmful;
  const isLasting = isWrite && succeeded(exchange) && staysBehind;
  return {
    creates,
    isCreation,
    renames,
    target,
    removal,
    wasUndone: removals.follows(act),
    isHarmful,
    isLasting,
  };
}

/** An id that was not found in the recording may belong to an item while learning, so one that will not takes its place. */
export function keepAbsent(effects: ReadonlyMap<Exchange, Effect>): void {
  const creations = [...effects].filter(([, { isCreation }]) => isCreation);
  const collections = new Set(creations.map(([{ request }]) => request.path.join('/').replace(/\/$/, '')));
  const reach = creations.some(([, { isLasting }]) => isLasting) ? 1_000_000 : 100;
  for (const { request, reply } of effects.keys()) {
    const { path } = request;
    const last = path.at(-1)!;
    if (reply?.status !== 404 || !isIdSegment(last) || !isConstant(last)) continue;
    const mayBeGiven = Number(last) < reach && collections.has(path.slice(0, -1).join('/'));
    if (mayBeGiven || request.method !== 'GET') path[path.length - 1] = String(missingLike(last, false));
  }
}
