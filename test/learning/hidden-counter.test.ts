/** A count that shows in no output, with and without a bound. */
import { expect, it } from 'vitest';
import { learn, learnDfa } from '../../src/index.js';

/** A stack that says only whether it is empty, and drops what is pushed past `capacity`. */
async function learnStack(capacity: number, options = {}) {
  let size = 0;
  const system = {
    reset: () => void (size = 0),
    step(input: string) {
      size = input === 'push' ? Math.min(capacity, size + 1) : Math.max(0, size - 1);
      return size > 0 ? 'filled' : 'empty';
    },
  };
  const warnings: string[] = [];
  const onWarning = (text: string) => warnings.push(text);
  return { ...(await learn({ inputs: ['push', 'pop'], system, onWarning, ...options })), warnings };
}

it.each([1, 2, 3])('without a bound, the run ends with a warning and a caveat (seed %i)', async (seed) => {
  const { model, stopped, caveats, warnings } = await learnStack(Infinity, { seed });
  expect(stopped).toBe('accepted');
  expect(model.size).toBeGreaterThan(32);
  expect(warnings).toEqual([expect.stringMatching(/may grow without end.*"push"/)]);
  expect(caveats).toEqual([
    { code: 'UNBOUNDED_GROWTH', inputs: ['push'], message: expect.stringContaining('--counter-limit') },
  ]);
});

it('a bound within the counter limit is learned, with no word of growth', async () => {
  expect(await learnStack(32)).toMatchObject({ model: { size: 33 }, caveats: [], warnings: [] });
  expect(await learnStack(50, { counterLimit: 50 })).toMatchObject({
    model: { size: 51 },
    caveats: [],
    warnings: [],
  });
});

it.each([36, 40, 100])(
  'a bound of %i, past the limit, is learned if an output shows it',
  async (capacity) => {
    let size = 0;
    const system = {
      reset: () => void (size = 0),
      step(input: string) {
        if (size === (input === 'push' ? capacity : 0)) return 'refused';
        size += input === 'push' ? 1 : -1;
        return 'ok';
      },
    };
    expect(await learn({ inputs: ['push', 'pop'], system })).toMatchObject({
      model: { size: capacity + 1 },
      caveats: [],
    });
  },
);

it('several limits past the counter limit are no growth', async () => {
  let used = 0;
  const system = {
    reset: () => void (used = 0),
    step(input: string) {
      used = input === 'renew' ? 0 : Math.min(100, used + 1);
      return [33, 50, 70, 100].filter((tier) => used >= tier).length;
    },
  };
  expect(await learn({ inputs: ['use', 'renew'], system })).toMatchObject({
    model: { size: 100 },
    caveats: [],
  });
});

it('a bound past the limit is no caveat if the tester needs no help to end', async () => {
  const { model } = await learnStack(50, { counterLimit: 50 });
  expect(await learnStack(50, { tester: model })).toMatchObject({ model: { size: 51 }, caveats: [] });
});

it('a language that counts ends with the caveat too', async () => {
  const accepts = (word: string[]) => 2 * word.filter((letter) => letter === 'a').length === word.length;
  const { model, caveats } = await learnDfa({ inputs: ['a', 'b'], accepts, counterLimit: 6 });
  expect(model.accepts('aaaaaabbbbbb')).toBe(true);
  expect(caveats.map(({ code }) => code)).toEqual(['UNBOUNDED_GROWTH']);
});
