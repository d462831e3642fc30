/** Times the algorithms on automata, for the model files given or else for generated machines. */
import { basename } from 'node:path';
import {
  characterizingSet,
  harmonizedIdentifiers,
  stateIdentifiers,
} from '../../src/automata/identifiers.js';
import { minimize } from '../../src/automata/minimize.js';
import { separatingWord } from '../../src/automata/separating-word.js';
import type { Table } from '../../src/automata/table.js';
import { FAMILIES } from '../families/generated.js';
import { load } from '../targets.js';

const ALGORITHMS: Record<string, (table: Table) => unknown> = {
  minimise: minimize,
  equivalence: (table) => separatingWord(table, table),
  'characterising set': characterizingSet,
  'harmonised identifiers': harmonizedIdentifiers,
  'state identifiers': stateIdentifiers,
};

export async function run(files: string[]): Promise<void> {
  const tables = new Map<string, Table>();
  for (const file of files) tables.set(basename(file), await load({ name: file, file }));
  if (files.length === 0) tables.set('random', FAMILIES.random(3000, 50)).set('lock', FAMILIES.lock(300, 50));

  const rows: Record<string, Record<string, number>> = {};
  for (const [name, table] of tables) {
    const row: Record<string, number> = (rows[`${name}, ${table.size} × ${table.inputCount}`] = {});
    for (const [title, algorithm] of Object.entries(ALGORITHMS)) {
      const times = Array.from({ length: 5 }, () => {
        const began = performance.now();
        algorithm(table);
        return performance.now() - began;
      });
      row[title] = Math.round(Math.min(...times));
    }
  }
  console.log('Milliseconds, the least of 5 runs');
  console.table(rows);
}
