import { execFileSync } from 'node:child_process';
import { parseArgs } from 'node:util';
import { describe, expect, it } from 'vitest';
import { wordOf } from '../../src/cli/systems/word.js';
import { checkSystem, learn, learnDfa, type LearningError, StateglassError } from '../../src/index.js';
import { argumentsOf } from '../../src/oracles/run-error.js';
import { testConformance } from '../../src/testing/index.js';

const inputs = ['open', 'hello', 'login', 'close', 'abort'];
const MOVES: Record<string, string> = {
  'idle open': 'open',
  'open hello': 'greeted',
  'greeted login': 'in',
  'greeted abort': 'open',
  'in abort': 'idle',
  'in close': 'idle',
};
const SHORTEST = /The shortest word found that causes it: open, hello, login, close$/;

/** `onClose` gets the run's inputs when a session is closed after a login. */
function session(onClose: (word: string[]) => void, onStep = () => {}) {
  let [state, word] = ['idle', [] as string[]];
  return {
    reset: () => void ([state, word] = ['idle', []]),
    step(input: string) {
      onStep();
      word.push(input);
      const move = `${state} ${input}`;
      if (move === 'in close') onClose(word);
      state = MOVES[move] ?? state;
      return move in MOVES ? 'ok' : 'no';
    },
  };
}

function boom(): never {
  throw new Error('boom');
}

const failureOf = (run: Promise<unknown>) =>
  run.then(
    () => expect.unreachable(),
    (error: LearningError) => error,
  );

/** A long way to the error, which is asked before any learning. */
const DETOUR = ['login', 'open', 'hello', 'abort', 'close', 'hello', 'open', 'login', 'hello', 'close'];
const learnDetour = (system: ReturnType<typeof session>, more = {}) =>
  failureOf(learn({ inputs, system, examples: [DETOUR], ...more }));

describe('the word that makes a system throw', () => {
  it.each([1, 3])('is shrunk with few throws, on %i workers', async (parallel) => {
    for (let seed = 1; seed <= 20; seed++) {
      let throws = 0;
      const crash = (word: string[]) => {
        throw new StateglassError('SYSTEM_ERROR', `Process ${++throws} crashed.\ngot ${word.join(' ')}`);
      };
      const error = await failureOf(
        learn({ inputs, system: () => session(crash), seed, parallel, patience: 1e5 }),
      );
      expect(error.message).toMatch(SHORTEST);
      expect(error.message).toContain('\ngot open hello login close\n');
      expect(throws).toBeLessThanOrEqual(12);
    }
  });

  it('keeps the code, the place, the cause and the model', async () => {
    const [cause, place] = [new Error('below'), { file: 'p.yaml', line: 3 }];
    const error = await learnDetour(
      session(() => {
        throw new StateglassError('INVALID_PROJECT', 'Wrong.', { cause, place });
      }),
    );
    expect(error).toMatchObject({ code: 'INVALID_PROJECT', cause, place, model: { kind: 'mealy' } });
    expect(error.message).toMatch(/^p\.yaml:3: Wrong\.\nThe shortest/);
  });

  it('is shrunk by checks and by tests', async () => {
    const checked = await failureOf(
      checkSystem({ inputs, system: session(boom), never: ['open / late'], patience: 1e5 }),
    );
    expect(checked.message).toMatch(SHORTEST);
    const { model } = await learn({ inputs, system: session(() => {}), patience: 2000 });
    const tested = await failureOf(testConformance({ model, system: session(boom), method: 'tour' }));
    expect(tested.message).toMatch(SHORTEST);
  });

  it('is shrunk for an acceptor', async () => {
    const accepts = (word: string[]) => (/b.*c.*b/.test(word.join('')) ? boom() : word.length % 3 === 0);
    const error = await failureOf(learnDfa({ inputs: [...'abc'], accepts, examples: [[...'aabacaacab']] }));
    expect(error.message).toMatch(/\(boom\)\n.*causes it: b, c, b$/);
  });

  it('is not shrunk into another error', async () => {
    const error = await learnDetour(
      session((word) => {
        throw new Error(word[0] === 'login' ? 'first' : 'second');
      }),
    );
    expect(error.message).toMatch(/\(first\)\n.*: login, open, hello, login, close$/);
  });

  it('stays as it is if the system stays broken', async () => {
    let isBroken = false;
    const error = await learnDetour(
      session(
        () => {
          isBroken = true;
          boom();
        },
        () => isBroken && boom(),
      ),
    );
    expect(error.message).toMatch(new RegExp(`stays broken.*: ${DETOUR.join(', ')}$`));
  });

  it('stays as it is if the error does not come back', async () => {
    let closes = 0;
    const error = await learnDetour(session(() => closes++ === 0 && boom()));
    expect(error.message).toMatch(new RegExp(`did not bring the error back.*: ${DETOUR.join(', ')}$`));
  });

  it.each([
    ['a timeout', Object.assign(new StateglassError('SYSTEM_ERROR', 'No answer.'), { isSlow: true })],
    ['an unreachable system', new StateglassError('SYSTEM_UNREACHABLE', 'No answer.')],
  ])('is named and not tried again for %s', async (_, thrown) => {
    let throws = 0;
    const crash = () => {
      throws++;
      throw thrown;
    };
    const error = await learnDetour(session(crash), { retries: 0 });
    expect([throws, error.message]).toEqual([
      1,
      `No answer.\nIt happened at the end of the word: ${DETOUR.join(', ')}`,
    ]);
  });

  it('is reported though the budget or an abort ends the search', async () => {
    const spent = await learnDetour(session(boom), { budget: { inputs: 25 } });
    expect(spent.message).toContain('(boom)');
    expect(spent.stats.inputs).toBeLessThanOrEqual(25);
    const controller = new AbortController();
    let closes = 0;
    const abortAtSecond = () => {
      if (++closes === 2) controller.abort();
      boom();
    };
    expect((await learnDetour(session(abortAtSecond), { signal: controller.signal })).message).toContain(
      '(boom)',
    );
    expect(closes).toBe(2);
  });
});

it.each([
  [['a', 'b'], 'a, b'],
  [['USER ada', "it's"], `'USER ada', 'it'\\''s'`],
  [['x,y', 'z'], 'x,y z'],
  [['-v', 'z'], '-- -v, z'],
])('the word %j is written for a shell', (word, text) => {
  expect(argumentsOf(word)).toBe(text);
  const printed = execFileSync('sh', ['-c', `printf '%s\\n' ${text}`], { encoding: 'utf8' });
  const { positionals } = parseArgs({ args: printed.trimEnd().split('\n'), allowPositionals: true });
  expect(wordOf(positionals, word)).toEqual(word);
});
