/** Rows as objects, in which no column hides another of the same name. */
import type { Query } from '../../symbols/index.js';
import { warnInQuery } from '../shared/warnings.js';

export interface Rows {
  readonly columns: readonly string[];
  readonly cells: readonly (readonly unknown[])[];
}

/**
 * A key for each column. Of several with one name, the last keeps it, as in the databases' own clients for JavaScript,
 * and the others are numbered: `id_1`, `id_2`, `id`.
 */
function keysOf(columns: readonly string[]): string[] {
  const taken = new Set(columns);
  return columns.map((name, index) => {
    if (columns.lastIndexOf(name) === index) return name;
    let number = 1;
    while (taken.has(`${name}_${number}`)) number++;
    taken.add(`${name}_${number}`);
    return `${name}_${number}`;
  });
}

export function toObjects({ columns, cells }: Rows, query: Query): Record<string, unknown>[] {
  const keys = keysOf(columns);
  for (const name of new Set(columns.filter((name, index) => keys[index] !== name))) {
    const theirs = keys.filter((_, index) => columns[index] === name);
    warnInQuery(
      query,
      `An SQL result has ${theirs.length} columns named "${name}". They are read as ${theirs.join(', ')}, in ` +
        'this order. Give each a name of its own with AS.',
    );
  }
  return cells.map((row) => Object.fromEntries(keys.map((key, index) => [key, row[index]])));
}
