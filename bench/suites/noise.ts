/**
 * What noise costs: `--suite noise MODEL...`. Each model is learned whole, for 20 seeds, while some outputs are swapped
 * for another of the model's outputs. Cost is resets and inputs, against the same seeds without noise.
 */
import { parse } from 'node:path';
import { separatingWord } from '../../src/automata/separating-word.js';
import type { Table } from '../../src/automata/table.js';
import { StateglassError } from '../../src/errors.js';
import { learn } from '../../src/learning/learn.js';
import { Random } from '../../src/random.js';
import { simulate } from '../measure.js';
import { inputsOf } from '../slowed.js';
import { load } from '../targets.js';

const SEEDS = 20;
const SETTINGS = [
  { rate: 0, repeats: 1 },
  { rate: 0.001, repeats: 1 },
  { rate: 0.01, repeats: 1 },
  { rate: 0.01, repeats: 3 },
];

export async function run(files: string[]): Promise<void> {
  if (files.length === 0) throw new StateglassError('INVALID_ARGUMENT', 'Name the model files to learn.');
  console.log(['model', 'garbled', 'repeats', 'exact', 'cost', 'ratio', 'outvoted'].join('\t'));
  for (const file of files) {
    const { name } = parse(file);
    const target = await load({ name, file });
    let steady: number | undefined;
    for (const { rate, repeats } of SETTINGS) {
      const sum = { exact: 0, cost: 0, outvoted: 0 };
      for (let seed = 1; seed <= SEEDS; seed++) {
        const one = await learnNoisy(target, rate, repeats, seed);
        for (const key of ['exact', 'cost', 'outvoted'] as const) sum[key] += one[key];
      }
      steady ??= sum.cost;
      const [cost, outvoted] = [sum.cost, sum.outvoted].map((total) => Math.round(total / SEEDS));
      const ratio = (sum.cost / steady).toFixed(2);
      console.log([name, rate, repeats, `${sum.exact}/${SEEDS}`, cost, ratio, outvoted].join('\t'));
    }
  }
}

async function learnNoisy(
  target: Table,
  rate: number,
  repeats: number,
  seed: number,
): Promise<{ exact: number; cost: number; outvoted: number }> {
  const [system, random, outputs] = [simulate(target), new Random(-seed), [...new Set(target.out)]];
  const step = (input: number): number => {
    const output = system.step(input) as number;
    return random.chance(rate) ? random.pick(outputs.filter((other) => other !== output)) : output;
  };
  const inputs = inputsOf(target);
  try {
    const { model, stats } = await learn({ inputs, system: { ...system, step }, repeats, seed });
    const out = model.table.out.map((output) => model.outputs[output]!);
    const exact = Number(!separatingWord({ ...model.table, out }, target));
    return { exact, cost: stats.resets + stats.inputs, outvoted: stats.outvoted };
  } catch (error) {
    if (!(error instanceof StateglassError)) throw error;
    console.error(`Seed ${seed}: ${error.message}`);
    return { exact: 0, cost: 0, outvoted: 0 };
  }
}
