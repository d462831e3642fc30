/** Whether two equal values are the same thing, or equal by chance. */
import { literal } from '../../project/literal.js';
import { wordsOf } from '../words.js';
import { succeeded, type Exchange, type Source } from './exchange.js';
import { holdsId, nounsAt, type Field } from './fields.js';
import { givenBy, type Given } from './given.js';
import { isDistinctive, isIdName, isSecretName, nounsOfKey } from './words.js';

export interface Use {
  /** The position of its request. */
  readonly at: number;
  readonly field: Field;
  readonly value: string;
  readonly nouns: readonly string[];
}

/** A value and its uses. */
export interface Link {
  /** The position of the request that brought it about. */
  readonly at: number;
  readonly name: string;
  readonly value: string;
  readonly isNumber: boolean;
  readonly nouns: readonly string[];
  /** Whether it identifies an item that this request created. */
  readonly isNew: boolean;
  /** Absent for a name that the client chose. */
  readonly source?: () => Source;
  readonly uses: Use[];
  /** The updates whose replies give the item another value, such as a new slug. */
  readonly renamings: { readonly at: number; readonly source: () => Source }[];
}

const REVISION = /^(?:version|rev|revision|etag|cursor|nonce|state)$/;
export const lastWord = (name: string): string => wordsOf(name).at(-1) ?? '';

/** Whether a field that has the value of `link` means the same thing. A short value needs its names to agree. */
export function fits(link: Link, { field, nouns }: Use): boolean {
  if (field.place === 'cookies' && link.source?.().cookie !== undefined) return false;
  if (isDistinctive(link.value) && !/^(?:Accept|Content-Type)$/.test(field.name)) return true;
  if (isSecretName(link.name)) return isSecretName(field.name) || field.name === link.name;
  if (field.name === 'If-Match') return REVISION.test(lastWord(link.name));
  if (REVISION.test(lastWord(link.name))) return lastWord(field.name) === lastWord(link.name);
  if (!link.isNew && !isIdName(link.name)) return false;
  const isNamesake = field.name === link.name || nounsOfKey(field.name).join() === link.nouns.join();
  // A number or a code may be an id, but it is seldom the one that a reply calls "id".
  const isOtherId =
    /^(?:number|code|key|ref)$/.test(lastWord(field.name)) && lastWord(field.name) !== lastWord(link.name);
  if (isOtherId || !(holdsId(field) || isNamesake)) return false;
  if (field.place === 'path' && link.value.length >= 6 && /[-_]/.test(link.value)) return true;
  const isVague = field.place !== 'path' && (nouns.length === 0 || link.nouns.length === 0);
  return isVague ? link.isNew && holdsId(field) : nouns.some((noun) => link.nouns.includes(noun));
}

/** Whether any field could fit it. */
export const mayBeCarried = ({ name, value }: Given): boolean =>
  isDistinctive(value) || isIdName(name) || isSecretName(name) || REVISION.test(lastWord(name));

/** The other slug or name that the reply to `update` gives the item of `link`. Another id would be another item's. */
export function newNameOf(link: Link, update: Exchange): Given | undefined {
  if (!link.isNew || lastWord(link.name).endsWith('id') || !update.reply || !succeeded(update))
    return undefined;
  const names = givenBy(update.reply).filter(
    ({ name, parent, depth }) =>
      name === link.name &&
      depth < Infinity &&
      nounsAt(name, parent, link.nouns).some((noun) => link.nouns.includes(noun)),
  );
  return names.length === 1 && literal(names[0]!.value) !== link.value ? names[0] : undefined;
}
