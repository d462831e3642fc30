/** The model that STATEGLASS_BENCH_MODEL names, at 2 ms an input, as a module for the command line. */
import type { System } from '../src/oracles/system.js';
import { inputsOf, slowed } from './slowed.js';
import { load } from './targets.js';

const table = await load({ name: 'model', file: process.env.STATEGLASS_BENCH_MODEL ?? '' });

export const inputs = inputsOf(table);
export const system = (): System<number, number> => slowed(table);
