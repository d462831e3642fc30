import fc from 'fast-check';
import { expect, test } from 'vitest';
import { explorer, runBot } from '../../src/bots/index.js';
import { machine, SHOP, type Moves } from './machines.js';

const tables = fc.integer({ min: 1, max: 7 }).chain((size) => {
  const state = fc.nat(size - 1).map((n) => `s${n}`);
  return fc.array(fc.record({ a: state, b: state }), { minLength: size, maxLength: size });
});

function distances(moves: Moves, from: string) {
  const found = new Map([[from, 0]]);
  for (const [state, distance] of found)
    for (const to of Object.values(moves[state])) if (!found.has(to)) found.set(to, distance + 1);
  return found;
}

test('finds a goal exactly if there is a way, and takes the shortest once it knows all', () =>
  fc.assert(
    fc.asyncProperty(tables, fc.nat(6), async (rows, number) => {
      const moves = Object.fromEntries(rows.map((row, n) => [`s${n}`, { ...row }]));
      const goal = `s${number}`;
      const options = { topics: { goal: [goal] }, maxSteps: 1000 };
      const bot = [{ reach: { stateTopic: 'goal' } }];
      const afresh = distances(moves, 's0').get(goal);
      expect((await runBot(bot, machine(moves).app, options)).ended).toBe(
        afresh === undefined ? 'unreachable' : 'done',
      );

      const { app } = machine(moves);
      const { coverage, screen } = await runBot(explorer, app, options);
      const direct = distances(moves, screen.text || 's0').get(goal) ?? Infinity;
      const { trail } = await runBot(bot, app, { ...options, coverage });
      expect(trail.length).toBe(afresh === undefined ? 0 : Math.min(direct, afresh + 1));
    }),
  ));

test('plans again when the app goes elsewhere', async () => {
  let diversions = 0;
  const { app } = machine(SHOP, (to) => (to === 'cart' && diversions-- > 0 ? 'window' : to));
  const options = { topics: { paid: ['paid'] }, maxSteps: 200 };
  const { coverage } = await runBot(explorer, app, options);
  diversions = 1;
  const { ended, trail } = await runBot(['restart', { reach: { stateTopic: 'paid' } }], app, {
    ...options,
    coverage,
  });
  expect([ended, ...trail.map(({ op }) => op)]).toEqual([
    'done',
    'restart',
    'sign in',
    'add',
    'sign in',
    'add',
    'pay',
  ]);
});

test('gives up a way that keeps leading elsewhere', async () => {
  let isBroken = false;
  const { app } = machine(SHOP, (to) => (to === 'cart' && isBroken ? 'window' : to));
  const { coverage } = await runBot(explorer, app, { maxSteps: 200 });
  isBroken = true;
  const { ended, trail } = await runBot(['restart', { reach: { stateTopic: 'cart' } }], app, { coverage });
  expect([ended, trail.filter(({ op }) => op === 'add').length]).toEqual(['unreachable', 3]);
});

test('starts afresh when data that it has left behind is in the way', async () => {
  const { app, log } = machine(
    { out: { enter: 'empty' }, empty: { add: 'full' }, full: { leave: 'out' } },
    (to) => (to === 'empty' && log.lastIndexOf('leave') > log.lastIndexOf('reset') ? 'full' : to),
  );
  const { ended, trail } = await runBot([0, 1, 2, { reach: { state: 1 } }], app);
  expect([ended, ...trail.slice(-2).map(({ op }) => op)]).toEqual(['done', 'restart', 'enter']);
});

test('does not restart unless it may', async () => {
  const bot = [0, 2, 4, { reach: { state: 0 } }];
  expect((await runBot(bot, machine(SHOP).app)).trail.at(-1)).toMatchObject({ op: 'restart', to: 0 });
  expect((await runBot(bot, machine(SHOP).app, { mayRestart: false })).ended).toBe('unreachable');
});
