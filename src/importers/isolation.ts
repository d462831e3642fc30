/**
 * The steps with which an imported project keeps each query apart from the others, though it has no reset: it deletes
 * what a query has created, and gives a new name to what cannot be deleted.
 */
import type { Names } from './names.js';

/**
 * The step that adds an item to the variable `list`, which starts as null. The item holds the present value of each of
 * `variables`: all that the request which deletes it needs.
 */
export function rememberStep(list: string, variables: readonly string[]): object {
  const values = variables.map((name) => [name, `\${${name}}`] as const);
  return { set: { [list]: { ...Object.fromEntries(values), earlier: `\${${list}}` } } };
}

/** The step for `finally` that runs `removal` for each item of `list`, the latest first. It reads `${LIST.VARIABLE}`. */
export function removeAllStep(list: string, removal: readonly object[]): object {
  const steps = [...removal, { set: { [list]: `\${${list}.earlier}` } }];
  return { repeat: { while: `\${${list}} != null`, steps } };
}

/**
 * Digits that are the same within a query, and new in each. They are the time and a counter: the counter alone would
 * start again in a fresh copy of the project, on a server that still has the old names. The time is to the millisecond,
 * because two such copies may run within one minute.
 */
export class QuerySuffix {
  readonly #names: Names;
  #variable: string | undefined;

  constructor(names: Names) {
    this.#names = names;
  }

  get expression(): string {
    return `\${${(this.#variable ??= this.#names.take('suffix'))}}`;
  }

  /** The project's `counters` and `reset`, which are empty unless `expression` was used. */
  get keys(): { counters: Record<string, number>; reset: object[] } {
    if (this.#variable === undefined) return { counters: {}, reset: [] };
    const set = { [this.#variable]: '${currentDate(HHmmssSSS)}${counter.queries}' };
    return { counters: { queries: 0 }, reset: [{ increment: 'queries' }, { set }] };
  }
}
