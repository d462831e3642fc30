/**
 * What crashes cost: `--suite resume MODEL...`. Each model is learned whole, and then with a journal by a run that
 * breaks off at 20 random inputs. The input under way is lost each time, as it is to `kill -9`.
 */
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, parse } from 'node:path';
import type { Table } from '../../src/automata/table.js';
import { StateglassError } from '../../src/errors.js';
import { toDot } from '../../src/formats/index.js';
import { learn } from '../../src/learning/learn.js';
import { LearningError } from '../../src/learning/result.js';
import { Random } from '../../src/random.js';
import { simulate } from '../measure.js';
import { inputsOf } from '../slowed.js';
import { load } from '../targets.js';

const CRASHES = 20;
const SEEDS = [1, 2, 3];

export async function run(files: string[]): Promise<void> {
  if (files.length === 0) throw new StateglassError('INVALID_ARGUMENT', 'Name the model files to learn.');
  const folder = await mkdtemp(join(tmpdir(), 'stateglass-'));
  console.log(['model', 'seed', 'cost', 'with crashes', 'ratio', 'same model'].join('\t'));
  try {
    for (const file of files) {
      const { name } = parse(file);
      const target = await load({ name, file });
      for (const seed of SEEDS)
        console.log(
          [name, seed, ...(await compare(target, seed, join(folder, `${name}-${seed}`)))].join('\t'),
        );
    }
  } finally {
    await rm(folder, { recursive: true });
  }
}

async function compare(target: Table, seed: number, journal: string): Promise<unknown[]> {
  const [inputs, steady, random] = [inputsOf(target), simulate(target), new Random(seed)];
  const { model, stats } = await learn({ inputs, system: steady, seed });
  const crashes = new Set<number>();
  while (crashes.size < CRASHES) crashes.add(random.below(stats.inputs));
  let steps = 0;
  const step = (input: number): number | Promise<number> => {
    if (crashes.has(steps++)) throw new Error('crash');
    return steady.step(input);
  };
  for (let paid = 0; ;) {
    const end = await learn({ inputs, system: { ...steady, step }, seed, journal }).catch(
      (error: unknown) => {
        if (error instanceof LearningError && error.code === 'SYSTEM_ERROR') return error;
        throw error;
      },
    );
    paid += end.stats.resets + end.stats.inputs;
    if (end instanceof LearningError) continue;
    const cost = stats.resets + stats.inputs;
    return [cost, paid, (paid / cost).toFixed(3), toDot(end.model) === toDot(model)];
  }
}
