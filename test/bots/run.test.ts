import { describe, expect, test } from 'vitest';
import { explorer, runBot, systemApp, type Bot, type Suggestion } from '../../src/bots/index.js';
import { machine, SHOP } from './machines.js';

const ops = ({ trail }: { trail: readonly { op: string }[] }) => trail.map(({ op }) => op);
const run = (...args: [Parameters<typeof runBot>[0], Parameters<typeof runBot>[2]?]) =>
  runBot(args[0], machine(SHOP).app, args[1]);

describe('on a system', () => {
  test('an index takes that input, and the screen shows the output', async () => {
    const { ended, screen, steps } = await run([0, 2]);
    expect([ended, screen.text, screen.topics, steps]).toEqual(['done', 'cart', ['cart'], 2]);
    expect(screen.actions[0]).toMatchObject({ index: 0, op: 'sign in', topics: ['login'] });
  });

  test('back replays all inputs but the last, restart resets, and each run is cleaned up', async () => {
    const { app, log } = machine(SHOP);
    const { trail } = await runBot(['back', 0, 2, 'back', 'reload', 'restart'], app);
    await app.close();
    expect(trail.map(({ worked, to }) => worked && to)).toEqual([false, 1, 2, 1, 1, 0]);
    expect(log.join()).toBe('reset,sign in,add,cleanup,reset,sign in,cleanup,reset,cleanup,close');
  });

  test('inputs and outputs may be any values, and the last output is the state', async () => {
    let sum = 0;
    const system = {
      reset: () => void (sum = 0),
      step: async ({ by }: { by: number }) => ({ odd: (sum += by) % 2 }),
    };
    const { coverage, screen } = await runBot(
      explorer,
      systemApp({ inputs: [{ by: 1 }, { by: 2 }], system }),
    );
    expect(coverage.states.map(({ title }) => title)).toEqual(['start', '{"odd":1}', '{"odd":0}']);
    expect(screen.actions[1].op).toBe('{"by":2}');
  });

  test('the explorer takes every transition', async () => {
    const { ended, coverage } = await run(explorer, { maxSteps: 200 });
    expect([ended, coverage.states.length, coverage.transitions.length]).toEqual(['done', 5, 30]);
  });
});

describe('crawl', () => {
  test('takes the first criterion that an action fits', async () => {
    const [byTopic, byOp] = [{ topic: ['help', 'payment'] }, { op: 'look' }];
    const crawls: Suggestion[] = [{ crawl: [{ topic: 'help' }, byTopic, byOp] }, { crawl: [byOp, byTopic] }];
    expect(ops(await run(crawls))).toEqual(['pay', 'look']);
  });

  test('for coverage takes each action of a state once, and then goes on to the next criterion', async () => {
    const { app } = machine({ only: { a: 'only', b: 'only', c: 'only' } });
    const taken = ops(await runBot(Array(4).fill({ crawl: ['coverage', { op: 'a' }] }), app));
    expect([taken.slice(0, 3).sort(), taken[3]]).toEqual([['a', 'b', 'c'], 'a']);
  });

  test('without arguments is random, by the seed', async () => {
    const walk = async (seed: number) => ops(await run(Array(12).fill('crawl'), { seed })).join();
    expect(await walk(1)).toBe(await walk(1));
    expect(await walk(1)).not.toBe(await walk(2));
  });

  test("knows the user's keywords, and takes no forbidden action", async () => {
    const topics = { help: ['look'], ['__proto__']: ['pay'] };
    expect(
      ops(await run([{ crawl: [{ topic: 'help' }] }, { crawl: [{ topic: '__proto__' }] }], { topics })),
    ).toEqual(['look', 'pay']);
    const taken = new Set(ops(await run(explorer, { forbid: ['payment', 'delete'] })));
    expect([...taken].filter((op) => op !== 'restart').sort()).toEqual([
      'add',
      'look',
      'sign in',
      'sign out',
    ]);
  });
});

test('a called bot starts afresh, and its caller goes on after it', async () => {
  const twice = (): Bot => {
    let left = 2;
    return { getTestInput: async () => (left-- > 0 ? 1 : 'exitAlgorithm') };
  };
  const bots = { twice, outer: [{ callAlgorithm: 'twice' }, 0, 'exitAlgorithm', 3] as Suggestion[] };
  const result = await run([{ callAlgorithm: 'outer' }, { callAlgorithm: 'twice' }, 2], { bots });
  expect(ops(result)).toEqual(['look', 'look', 'sign in', 'look', 'look', 'add']);
});

describe('ends with a result', () => {
  const bots = { again: [{ callAlgorithm: 'again' }], nothing: [], lost: [-1] };
  const always = (suggestion: unknown) => ({ getTestInput: () => suggestion as Suggestion });

  test.each([
    [6, 'illegal', 'The index 6 is out of range: the screen "start" has the actions 0 to 5.'],
    [0.5, 'illegal', 'The index 0.5 is out of range'],
    [{ callAlgorithm: 'lost' }, 'illegal', 'In the bot "lost": The index -1'],
    [{ callAlgorithm: 'agian' }, 'illegal', 'Unknown bot "agian". Did you mean "again"?'],
    [{ callAlgorithm: 'constructor' }, 'illegal', 'Unknown bot "constructor"'],
    [{ callAlgorithm: 'again' }, 'illegal', 'Does "again" call itself without end?'],
    [{ callAlgorithm: 'nothing' }, 'budget', 'not done after 100 steps'],
    [{ reach: { state: 0 } }, 'budget', 'not done after 100 steps'],
    [{ reach: { stateTopic: 'help' } }, 'unreachable', 'no way to a state with the topic "help"'],
    [{ reach: { stateTopic: 'logn' } }, 'illegal', 'Did you mean "login"?'],
    [{ crawl: [{ op: 'fly' }] }, 'unreachable', 'has no action that fits [{"op":"fly"}]'],
    [{ submitForm: {} }, 'unreachable', 'has no form'],
    [{ submitForm: {}, form: 0 }, 'illegal', 'is no form'],
    [{ submitForm: 'ada' }, 'illegal', 'Unknown card "ada"'],
    [{ raech: { state: 1 } }, 'illegal', 'Unknown key "raech"'],
    ['reolad', 'illegal', 'Did you mean "reload"?'],
    [undefined, 'illegal', 'returned nothing'],
  ])('for %j', async (suggestion, ended, reason) => {
    const result = await run(always(suggestion), { bots });
    expect(result).toMatchObject({ ended, reason: expect.stringContaining(reason) });
    expect(result.steps).toBeLessThanOrEqual(100);
  });

  test('when it is aborted', async () => {
    const controller = new AbortController();
    const result = await run(always(0), {
      signal: controller.signal,
      onScreen: (_, move) => move && controller.abort(),
    });
    expect([result.ended, result.trail.length]).toEqual(['aborted', 1]);
  });
});

test.each([
  [{}, {}, 'A bot is an object'],
  [[], { maxSteps: Infinity }, 'maxSteps must be a whole number'],
  [[], { forbid: ['delet'] }, 'Did you mean "delete"?'],
  [[], { topics: { a: 'b' } }, 'must be lists'],
])('refuses %j with %j before the system is touched', async (bot, options, message) => {
  const { app, log } = machine(SHOP);
  await expect(runBot(bot as never, app, options as never)).rejects.toThrow(message);
  expect(log).toEqual([]);
});
