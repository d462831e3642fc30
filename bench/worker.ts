import workerpool from 'workerpool';
import type { Table } from '../src/automata/table.js';
import { measure, type Measurement, type Setup } from './measure.js';
import { load, type Target } from './targets.js';

/** Runs come in the order of their targets. */
let last: { name: string; table: Table } | undefined;

async function run(target: Target, setup: Setup): Promise<Measurement> {
  if (last?.name !== target.name) last = { name: target.name, table: await load(target) };
  return measure(last.table, setup);
}

workerpool.worker({ run });
