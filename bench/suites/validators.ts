/**
 * How often `learnDfa` is exact on input validators, with no help and with their examples: `--suite validators [SET...]`.
 * A set is `tuning`, `held-out`, or a JSON file with an array of `{ name, pattern, characters, examples }`.
 */
import { median, range } from 'd3';
import { readText } from '../../src/formats/decode.js';
import { HELD_OUT_VALIDATORS, type Validator, VALIDATORS } from '../families/validators.js';
import { learnValidator } from '../validator.js';

const SEEDS = 15;
const SETS: Readonly<Record<string, readonly Validator[]>> = {
  tuning: VALIDATORS,
  'held-out': HELD_OUT_VALIDATORS,
};

export async function run(names: string[]): Promise<void> {
  console.log(['validator', 'states', 'examples', 'exact', 'silent', 'median calls'].join('\t'));
  for (const name of names.length > 0 ? names : Object.keys(SETS)) {
    for (const validator of SETS[name] ?? (JSON.parse(await readText(name)) as Validator[])) {
      for (const examples of [[], validator.examples]) {
        const runs = [];
        for (const seed of range(1, SEEDS + 1))
          runs.push(await learnValidator({ ...validator, examples }, seed));
        const exact = runs.filter(({ isExact }) => isExact).length;
        const silent = runs.filter(({ isSilentMiss }) => isSilentMiss).length;
        const calls = median(runs, ({ calls }) => calls);
        console.log(
          [validator.name, runs[0]!.states, examples.length, `${exact}/${SEEDS}`, silent, calls].join('\t'),
        );
      }
    }
  }
  console.log('\nA silent run has fewer than half of the states, and no caveat.');
}
