/** Which item each request is about, and which requests undo others. */
import { parseJson, toJson } from '../../expressions/index.js';
import { isPlural } from '../words.js';
import type { Item } from './carry.js';
import { succeeded, type Exchange, type Request } from './exchange.js';
import { fieldsOf, holdsId } from './fields.js';
import { intentOf, type Intent } from './intent.js';
import { reference, replaceVariables, variablesIn } from './variables.js';
import { isIdSegment } from './words.js';

/** An exchange, and what it acts on. */
export interface Act {
  readonly exchange: Exchange;
  /** Its position in the recording. */
  readonly at: number;
  readonly intent: Intent;
  readonly path: string;
  readonly id: string | undefined;
  /** The item that `id` names, if the recording created it. */
  readonly item: Item | undefined;
  readonly creates: readonly Item[];
  /** Whether it is an update whose reply gives `item` a new value. */
  readonly renames: boolean;
}

export function actsOf(exchanges: readonly Exchange[], items: readonly Item[]): Act[] {
  return exchanges.map((exchange, at) => {
    const { request } = exchange;
    const intent = intentOf(request);
    const id = idOf(request, intent.operation !== undefined || intent.kind !== 'post');
    const names = variablesIn(id);
    const item = items.findLast(({ variable }) => names.includes(variable));
    const creates = items.filter(({ creators }) => creators.has(exchange));
    const renames = intent.kind === 'change' && item !== undefined && exchange.captures.has(item.variable);
    return { exchange, at, intent, path: request.path.join('/'), id, item, creates, renames };
  });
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

export class Removals {
  /** The deletions of items, the most direct first: DELETE /tags/1 before DELETE /todos/5/tags/1. */
  readonly #ofItems: readonly Act[];
  /** By its path, the DELETE that turns off what another method turned on there, as at /articles/1/favorite. */
  readonly #ofSwitches = new Map<string, Request>();

  constructor(acts: readonly Act[]) {
    const deletions = acts.filter(({ exchange, intent }) => intent.kind === 'delete' && succeeded(exchange));
    const distance = (act: Act): number =>
      hasIdInPath(act) ? act.exchange.request.path.length : Number.MAX_VALUE;
    this.#ofItems = deletions.filter(deletesItem).sort((a, b) => distance(a) - distance(b));
    for (const on of acts.filter(mayTurnOn)) {
      const off = deletions.find(
        ({ path, exchange }) => path === on.path && exchange.request.method === 'DELETE',
      );
      if (off && off.at > on.at && (off.id === undefined || hasIdInPath(off)))
        this.#ofSwitches.set(on.path, off.exchange.request);
    }
  }

  /** The request that deletes what `act` creates or renames. It may have been recorded for another item of that kind. */
  ofItem(made: Act): Request | undefined {
    for (const { kind, variable } of made.renames ? [made.item!] : made.creates) {
      const { exchange, item } = this.#ofItems.find((act) => act.item?.kind === kind) ?? {};
      if (exchange)
        return renamed(exchange.request, (name) =>
          name === item!.variable ? reference(variable) : undefined,
        );
    }
    return undefined;
  }

  ofSwitch({ path }: Act): Request | undefined {
    return this.#ofSwitches.get(path);
  }

  /** Whether the recording goes on to delete what `act` creates. */
  follows({ at, creates }: Act): boolean {
    return creates.length > 0 && this.#ofItems.some((act) => act.at > at && creates.includes(act.item!));
  }
}

const hasIdInPath = ({ exchange, id }: Act): boolean => exchange.request.path.includes(id!);

/** POST /articles/1/delete deletes the article, and DELETE /articles/1/favorite does not. */
function deletesItem(act: Act): boolean {
  const { method, path } = act.exchange.request;
  const after = hasIdInPath(act) ? path.slice(path.lastIndexOf(act.id!) + 1).join('') : '';
  return act.item !== undefined && (after === '' || (method !== 'DELETE' && after === act.intent.last));
}

function mayTurnOn({ exchange, intent, creates }: Act): boolean {
  const { method, path } = exchange.request;
  const endsInWord = path.at(-1) === intent.last && !path.slice(-2).some(isPlural);
  return (method === 'POST' || method === 'PUT') && endsInWord && creates.length === 0;
}

/** A copy of `request` that reads other variables. */
export function renamed(request: Request, replacement: (name: string) => string | undefined): Request {
  return parseJson(replaceVariables(toJson(request), replacement)) as Request;
}
