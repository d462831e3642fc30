import { expect, test } from 'vitest';
import { botTester, type Suggestion } from '../../src/bots/index.js';
import { learn } from '../../src/index.js';
import { projectOf } from '../support/projects.js';

const CODE = [...'3141592653'];
const inputs = [...'0123456789'];
const dial = CODE.map((digit): Suggestion => ({ crawl: [{ op: digit }] }));

function safe() {
  const cost = { resets: 0, inputs: 0 };
  let right = 0;
  const system = {
    reset: () => void ((right = 0), cost.resets++),
    step(digit: string) {
      cost.inputs++;
      if (right < CODE.length) right = digit === CODE[right] ? right + 1 : 0;
      return right === CODE.length ? 'open' : 'shut';
    },
  };
  return { inputs, system, cost, patience: 2000 };
}

test('a bot that knows the code finds what blind testing does not, and its runs are counted', async () => {
  expect((await learn(safe())).model.size).toBe(1);
  const subject = safe();
  const { model, stats, tested } = await learn({ ...subject, tester: [botTester(dial), 'adaptive'] });
  expect([model.size, model.run(CODE).at(-1)]).toEqual([11, 'open']);
  expect(stats).toMatchObject(subject.cost);
  expect(tested.method).toMatch(/^a bot of yours, then/);
});

test('a word that the tree knows is not run again, and a bot that repeats itself is over', async () => {
  const { tested, stopped } = await learn({
    ...safe(),
    tester: botTester(dial),
    patience: Infinity,
    kind: 'moore',
  });
  expect([stopped, tested.inputs]).toEqual(['accepted', 0]);
});

test('a random bot stops with the patience, also with several workers', async () => {
  const tester = botTester({ getTestInput: () => 'crawl' }, { maxSteps: 10 });
  const { tested } = await learn({ inputs, system: () => safe().system, tester, patience: 500, parallel: 2 });
  expect(tested.inputs).toBeGreaterThan(400);
  expect(tested.inputs).toBeLessThan(550);
});

test("a bot's mistake stops learning", async () => {
  await expect(learn({ ...safe(), tester: botTester([10]) })).rejects.toThrow('The index 10 is out of range');
});

const COUNTER = `
variables: { n: 0 }
symbols:
  up: [{ set: { n: '\${n == 9 ? 9 : sum(\${n}, 1)}' } }, { expect: '\${n < 9}' }]
  clear: [{ set: { n: 0 } }]
`;

test("a project's tester may be a bot from a module", async () => {
  const files = { 'bots.js': 'export const bots = { climber: { getTestInput: () => 0 } };' };
  const project = await projectOf(
    `${COUNTER}modules: [./bots.js]\nlearn: { tester: [{ bot: climber }, wp] }`,
    { files },
  );
  const { model, tested } = await learn({ ...project });
  expect([model.size, tested.method]).toEqual([9, expect.stringContaining('the bot "climber"')]);
});

test.each([
  ['learn: { tester: { bot: nobody } }', /p.yaml:6:\d+: Unknown bot "nobody"/],
  ['bots: { a: [{ callAlgorithm: b }] }', /p.yaml:6:\d+: Unknown bot "b"/],
  ['bots: { a: [{ reach: { stateTopic: logn } }] }', /p.yaml:6:\d+: .*Did you mean "login"/],
  ['bots: { a: [bak] }', /p.yaml:6:\d+: .*Did you mean "back"/],
])('a project with %s is refused', async (line, message) => {
  await expect(projectOf(COUNTER + line)).rejects.toThrow(message);
});
