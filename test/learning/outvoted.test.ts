import { expect, it } from 'vitest';
import { learn } from '../../src/index.js';
import { Random } from '../../src/random.js';
import { withRunCaveats } from '../support/run-caveats.js';
import { machine, simulate } from '../support/systems.js';

const target = machine(4, 3, (state, input) => [(state + input) % 4, state]);

it('outvoted answers are named by transition, the commonest first, and only a few', async () => {
  const [system, random] = [simulate(target), new Random(3)];
  const [state, input] = [target.successor(target.initial, 'b'), 'c'];
  let [at, visits] = [target.initial, 0];
  const flaky = {
    reset: () => void ((at = target.initial), system.reset()),
    step(given: string) {
      const isBusy = at === state && given === input && ++visits % 15 === 0;
      at = target.successor(at, given)!;
      return [system.step(given), 'busy', 'glitch'][isBusy ? 1 : 2 * Number(random.chance(0.003))];
    },
  };
  const { stats, caveats } = await withRunCaveats(() =>
    learn({ inputs: target.inputs, system: flaky, patience: 4000, tester: 'random-wp' }),
  );
  expect(caveats).toMatchObject([{ code: 'ANSWERS_OUTVOTED', inputs: ['b', 'c'] }]);
  const { message } = caveats[0];
  expect(message).toMatch(/^\d+ answers were outvoted.*?: c \/ busy after \[b\] lost \d+ times to "\d"; /);
  const counts = [...message.matchAll(/(?:lost|; and) (\d+)/g)].map(([, times]) => Number(times));
  expect([counts.length, counts.reduce((a, b) => a + b)]).toEqual([6, stats.outvoted]);
});
