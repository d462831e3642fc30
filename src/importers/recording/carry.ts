/** Turns the values that pass from one request to another into variables. */
import { wordsOf } from '../words.js';
import { succeeded, type Exchange } from './exchange.js';
import { fill } from './fields.js';
import { intentOf } from './intent.js';
import { linksOf } from './links.js';
import type { Link } from './match.js';
import { append } from './lists.js';
import type { Notes } from './notes.js';
import { reference, variablesIn, type Variables } from './variables.js';
import { isIdName, isSecretName, missingLike, nounsOfKey } from './words.js';

/** A variable that identifies something which the recording creates. */
export interface Item {
  readonly variable: string;
  /** The same for all variables of one collection. */
  readonly kind: string;
  /** Whether the client chooses the value. Otherwise the reply gives it. */
  readonly isChosen: boolean;
  readonly creators: Set<Exchange>;
}

/** What a token holds before a login. */
export const NO_TOKEN = 'no-token';

/** Each item that a query can hold multiplies the states. */
const ITEMS_OF_A_KIND = 2;

export function carryValues(exchanges: readonly Exchange[], variables: Variables, notes: Notes): Item[] {
  const items = itemsOfScripts(exchanges, variables);
  const kinds = new Map<string, Link[]>();
  for (const link of linksOf(exchanges, variables)) {
    if (link.isNew || link.uses.length > 0) append(kinds, kindOf(link), link);
  }
  for (const [kind, links] of kinds) {
    // An item that is never used again still has to be deleted, if others of its kind are.
    if (links.every(({ uses }) => uses.length === 0)) continue;
    const first = links[0]!;
    const isSecret = !first.isNew && links.some(isCredential);
    const most = isSecret ? Infinity : first.isNew ? ITEMS_OF_A_KIND : 1;
    const slots: { variable: string; busyUntil: number }[] = [];
    for (const link of links) {
      const exchange = exchanges[link.at]!;
      let slot = slots.find(({ busyUntil }) => busyUntil <= link.at);
      if (!slot && slots.length < most) {
        slots.push(
          (slot = {
            variable: variables.add(phraseOf(link, isSecret), initialOf(link, isSecret)),
            busyUntil: 0,
          }),
        );
        if (link.isNew)
          items.push({ variable: slot.variable, kind, isChosen: !link.source, creators: new Set() });
      }
      if (!slot)
        notes.add(
          'To keep the model small, several recorded values share each of these variables',
          slots.at(-1)!.variable,
        );
      const { variable, busyUntil } = (slot ??= slots.at(-1)!);
      slot.busyUntil = link.uses.reduce((last, { at }) => Math.max(last, at), busyUntil);
      if (link.source && !exchange.captures.has(variable)) exchange.captures.set(variable, link.source());
      for (const { at, source } of link.renamings) exchanges[at]!.captures.set(variable, source());
      for (const { field } of link.uses) fill(field, reference(variable), first.isNumber);
      items.find((item) => item.variable === variable)?.creators.add(exchange);
      if (isSecret) {
        variables.secrets.add(variable);
        variables.hidden.set(link.value, reference(variable));
      }
    }
  }
  return items;
}

const isCredential = ({ name, uses }: Link): boolean =>
  isSecretName(name) || uses.some(({ field }) => isSecretName(field.name) || field.place === 'cookies');

function kindOf(link: Link): string {
  const isAboutItem = link.isNew || isIdName(link.name) || link.name === 'etag';
  return JSON.stringify([link.isNew, !link.source, link.name, isAboutItem && link.nouns]);
}

function phraseOf(link: Link, isSecret: boolean): string {
  const { name, nouns, isNew } = link;
  if (isSecret) return isSecretName(name) ? name.replace(/^x-/i, '') : 'token';
  if (!isNew && !isIdName(name)) return name;
  const noun = nounsOfKey(name).length > 0 && isIdName(name) ? '' : (nouns[0] ?? 'item');
  return `${isNew ? '' : 'found'} ${noun} ${name}`;
}

function initialOf({ source, value, isNumber }: Link, isSecret: boolean): unknown {
  if (source) return isSecret ? NO_TOKEN : missingLike(value, isNumber);
  if (!isNumber) return value;
  return String(Number(value)) === value ? Number(value) : `\${convertTo('${value}', number)}`;
}

/** The ids that a collection's scripts take from creations, and from nothing that could give another item's. */
function itemsOfScripts(exchanges: readonly Exchange[], variables: Variables): Item[] {
  const captured = new Set(exchanges.flatMap(({ captures }) => [...captures.keys()]));
  return [...captured].flatMap((variable) => {
    const setters = exchanges.filter(
      ({ captures, request }) => captures.has(variable) && !variablesIn(request.path).includes(variable),
    );
    const creates = (exchange: Exchange): boolean => {
      const { jsonPath = '', from } = exchange.captures.get(variable)!;
      const key = wordsOf(jsonPath).at(-1) ?? '';
      const isId = from !== undefined || (!/\[-?\d/.test(jsonPath) && (isIdName(key) || key === 'name'));
      return isId && succeeded(exchange) && intentOf(exchange.request).kind === 'post';
    };
    if (variables.secrets.has(variable) || setters.length === 0 || !setters.every(creates)) return [];
    const kind = JSON.stringify([setters[0]!.request.path, setters[0]!.captures.get(variable)]);
    return [{ variable, kind, isChosen: false, creators: new Set(setters) }];
  });
}
