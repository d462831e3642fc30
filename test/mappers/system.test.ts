import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { learn, mapper, type MapperOptions } from '../../src/index.js';
import { testConformance } from '../../src/testing/index.js';
import { launch, scratch } from '../support/cli.js';
import { freePort, isListening } from '../support/ports.js';
import { collectWarnings } from '../support/warnings.js';
import { counter, isAlive, pidsIn } from './support.js';

type System = ReturnType<ReturnType<typeof mapper>>;

async function ask(system: System, word: string): Promise<string[]> {
  await system.reset();
  const outputs = [];
  for (const input of word.split(' ')) outputs.push(await system.step(input));
  return outputs;
}

/** The outputs for the words, from one copy that is then closed. */
async function outputsOf(options: MapperOptions, ...words: string[]): Promise<string[]> {
  const system = mapper(options)();
  try {
    const outputs = [];
    for (const word of words) outputs.push(...(await ask(system, word)));
    return outputs;
  } finally {
    await system.close?.();
  }
}

async function listening(habits = ''): Promise<string> {
  const port = await freePort();
  launch('test/mappers/counter.mjs', [`port=${port}`, ...habits.split(' ')]);
  await vi.waitUntil(() => isListening(port), { timeout: 60_000 });
  return `127.0.0.1:${port}`;
}

const WORDS = ['inc get inc get', 'get inc'];
const OUTPUTS = ['ok', '1', 'ok', '2', '0', 'ok'];

describe.concurrent('no answer is shifted', () => {
  it.each([
    '',
    'silent',
    'crlf',
    'numbered',
    'boot=1600',
    'boot=1600 silent',
    'slowReset=600',
    'slowReset=400 silent',
    'banner=1 boot=800',
    'banner=1 boot=800 silent',
    'banner=1 bannerText=ok boot=800',
    'banner=3 boot=800 silent',
    'banner=6 boot=800 silent',
    'log=200000',
  ])('by a mapper with the habits "%s"', async (habits) => {
    expect(await outputsOf({ exec: counter(habits) }, ...WORDS)).toEqual(OUTPUTS);
  });

  it.each([
    ['', true],
    ['silent', false],
  ])('by "%s" with resetAnswers: %s', async (habits, resetAnswers) => {
    const exec = counter(`${habits} resetWord=RESTART`);
    expect(await outputsOf({ exec, reset: 'RESTART', resetAnswers }, ...WORDS)).toEqual(OUTPUTS);
  });
});

describe.concurrent('a wrong number of lines is an error', () => {
  it.each<[string, string, MapperOptions, RegExp]>([
    ['twice=get', 'inc get inc', {}, /more lines than it was asked for/],
    [
      'twice=get gap=100 slowReset=600',
      'inc get inc get',
      { resetAnswers: true },
      /more lines than it was asked for/,
    ],
    ['twice=get gap=50 slowReset=600', 'inc get', { resetAnswers: true }, /more lines than it was asked for/],
    ['twice=get', 'get', {}, /not write exactly one line for the input "get"/],
    ['twice=get silent', 'get', {}, /not write exactly one line for the input "get"/],
    ['', 'inc get', { resetAnswers: false }, /more lines than.*--reset-answers/s],
    ['banner=1', 'inc get', { resetAnswers: true }, /more lines than it was asked for/],
    ['silent', 'inc', { resetAnswers: true, timeout: 2000 }, /did not answer "reset" within 2 s/],
    ['', 'mute', { timeout: 2000 }, /did not answer "mute"/],
  ])('%s, asked %s with %j', async (habits, word, options, message) => {
    await expect(outputsOf({ exec: counter(habits), ...options }, word)).rejects.toMatchObject({
      code: 'SYSTEM_ERROR',
      message: expect.stringMatching(message),
    });
  });
});

describe.concurrent('silence is an error that is not to be shrunk', () => {
  it.each([
    ['noFlush', 'inc', /^The mapper does not flush its output.*flush=True.*fflush.*Java/s],
    ['noBreak', 'inc', /"okok" with no line break/],
    ['', 'inc hang', /^The mapper did not answer "hang" within 3 s.\nIf it needs longer, raise --timeout/],
  ])('%s, asked %s', async (habits, word, message) => {
    await expect(outputsOf({ exec: counter(habits), timeout: 3000 }, word)).rejects.toMatchObject({
      code: 'SYSTEM_ERROR',
      isSlow: true,
      message: expect.stringMatching(message),
    });
  });
});

it('takes any line as an answer, and warns of a code page and a farewell', async () => {
  const warnings = collectWarnings();
  expect(await outputsOf({ exec: counter('farewell') }, 'empty bom latin long é')).toEqual([
    '',
    'marked',
    'café€',
    'x'.repeat(2 ** 20),
    'unknown é',
  ]);
  expect(warnings).toEqual([
    expect.stringContaining('not UTF-8'),
    expect.stringContaining('"bye" after its input was closed'),
  ]);
});

it('shows stderr after a crash, words it alike each time, and works again after a reset', async () => {
  const system = mapper({ exec: counter('crash') })();
  onTestFinished(() => system.close?.());
  for (const word of ['get inc get inc', 'inc inc']) {
    await expect(ask(system, word)).rejects.toMatchObject({
      code: 'SYSTEM_ERROR',
      message: expect.stringMatching(/^The mapper ended with exit code 1\.\n.*stderr:.*the counter broke/s),
    });
    expect(await ask(system, 'inc get')).toEqual(['ok', '1']);
  }
});

it.each([
  [counter('broken'), 'inc', /exit code 1.*a module is missing/s],
  [counter(), 'inc quit', /ended with exit code 0/],
  [counter(), 'inc endless', /longer than the limit of 16 MB/],
  ['no-such-mapper', 'inc', /"no-such-mapper" is not installed/],
  [counter(), 'reset', /is the reset word/],
  [counter(), 'a\nb', /has a line break/],
])('refuses %s, asked %j', async (exec, word, message) => {
  await expect(outputsOf({ exec }, word)).rejects.toThrow(message);
});

it.each<[object, RegExp]>([
  [{}, /either "exec" or "connect"/],
  [{ exec: 'a', connect: '127.0.0.1:1' }, /not both/],
  [{ exec: ' ' }, /names no program/],
  [{ exec: 'a | b' }, /No shell runs this/],
  [{ exec: 'a', timout: 1 }, /Did you mean "timeout"/],
  [{ exec: 'a', timeout: '1s' }, /timeout must be/],
  [{ exec: 'a', reset: '' }, /reset word must be/],
  [{ connect: '127.0.0.1:70000' }, /HOST:PORT/],
])('refuses the options %j', (options, message) => {
  expect(() => mapper(options)).toThrow(message);
});

it('keeps one process for each worker, and leaves none behind', async () => {
  const pids = join(await scratch(), 'pids');
  const system = mapper({ exec: counter(`"pids=${pids}"`) });
  const { model } = await learn({ inputs: ['inc', 'get'], system, parallel: 2 });
  expect([model.size, pidsIn(pids).map(isAlive)]).toEqual([3, [false, false]]);
  const { passed } = await testConformance({ model, system: mapper({ exec: counter('modulus=2') }) });
  expect(passed).toBe(false);
});

it("gives a process its worker's number and the variables before its command", async () => {
  const system = mapper({ exec: `TOKEN='a b' ${counter()}` })(3);
  onTestFinished(() => system.close?.());
  expect(await ask(system, 'worker token')).toEqual(['3', 'a b']);
});

describe('on a socket', () => {
  it('learns with a connection for each worker', async () => {
    const system = mapper({ connect: await listening('silent banner=1') });
    expect((await learn({ inputs: ['inc', 'get'], system, parallel: 2 })).model.size).toBe(3);
  });

  it('says why a second connection gets no answer', async () => {
    // The probe for the open port has taken the one connection.
    const connect = await listening('single');
    await expect(outputsOf({ connect, timeout: 200 }, 'inc')).rejects.toThrow(/one connection at a time/);
  });

  it('tells a closed connection from a refused one', async () => {
    const connect = await listening();
    await expect(outputsOf({ connect }, 'inc quit')).rejects.toMatchObject({
      code: 'SYSTEM_ERROR',
      message: expect.stringMatching(/^The mapper closed the connection\.\n/),
    });
    // A process that is ending may close its connections before its port.
    await vi.waitFor(
      () =>
        expect(outputsOf({ connect }, 'inc')).rejects.toMatchObject({
          code: 'SYSTEM_UNREACHABLE',
          message: expect.stringContaining(`${connect} cannot be reached: the connection was refused`),
        }),
      { timeout: 20_000 },
    );
  });
});
