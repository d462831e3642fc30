/** What every driver promises, asked of its real server. A driver's test says how, in steps of its own. */
import { describe, expect, it, vi } from 'vitest';
import { freePort } from '../support/ports.js';
import { ask, projectOf, type Files } from '../support/projects.js';

type Steps = unknown[];
type Keys = Record<string, unknown>;

export interface Contract {
  /** The project's `endpoints`, and its `reset` or `finally` if the server keeps things between connections. */
  project: () => Keys;
  files?: Files;
  /** Hands `${value}` to the system. */
  put: Steps;
  /** Gets the value back as the last message. With nothing there it fails, and soon if it heeds `timeout`. */
  take: (timeout: string) => Steps;
  /** Where the value is in that message. By default, `${text}`. */
  value?: string;
  /** Whether a value with a line break arrives whole (the default) or is an error. */
  lineBreaks?: 'kept' | 'refused';
  /** For a driver with the shared `receive`: a step with these arguments, which gets what `put` handed over. */
  receive?: (args: Keys) => unknown;
  /** Makes the system close the connection on which `take` waits. */
  hangUp?: Steps;
  /** Top-level keys with which `put` finds nobody listening on `port`. */
  refused?: (port: number) => Keys;
  /** Top-level keys with which `put` gives this wrong password. */
  wrongPassword?: (password: string) => Keys;
  /** Top-level keys with which `put` meets a certificate that nobody vouches for. */
  badCertificate?: () => Keys;
  /** Steps that meet a limit, by the name of the case. */
  limits?: Record<string, Steps>;
  /** Top-level keys with which `put` and `take` meet a peer that never ends a frame. */
  endlessFrame?: () => Keys;
}

const AWKWARD = [
  '007',
  `it's "quoted" \\ ; -- $(id) \`id\` %41 *`,
  '${worker} @ignore@',
  'žluťoučký 🐎',
  '__proto__',
];

/** Top-level keys as the text of a project file. */
export const yamlOf = (keys: Keys): string =>
  Object.entries(keys)
    .map(([key, value]) => `${key}: ${JSON.stringify(value)}`)
    .join('\n');

export function driverContract(title: string, contract: Contract): void {
  const { put, take, receive, hangUp, value = '${text}' } = contract;
  /** A project in which `put_0`, `put_1`... hand over `values`. They come from the environment, so they are data. */
  const load = (values: string[], symbols: Keys = {}, keys: Keys = {}, signal?: AbortSignal) => {
    const puts = values.map((text, index) => {
      vi.stubEnv(`CONTRACT_VALUE_${index}`, text);
      return [`put_${index}`, [{ set: { value: `\${env.CONTRACT_VALUE_${index}}` } }, ...put]];
    });
    const all = {
      take: { steps: take('60s'), output: value },
      look: take('100ms'),
      ...Object.fromEntries(puts),
      ...symbols,
    };
    return projectOf(yamlOf({ ...contract.project(), ...keys, symbols: all }), {
      files: contract.files,
      signal,
    });
  };
  const errorOf = async (keys: Keys, word = ['put_0', 'take'], symbols: Keys = {}) =>
    ask(await load(['a'], symbols, keys), word).then(
      (outputs) => expect.unreachable(`No error, but the outputs ${outputs}`),
      (error) => error,
    );
  const FAILED = expect.stringMatching(/^Failed \(\d+\)$/);

  describe(`the driver contract: ${title}`, () => {
    it('carries values as data', async () => {
      const outputs = await ask(await load(AWKWARD), ...AWKWARD.map((_, index) => [`put_${index}`, 'take']));
      expect(outputs).toEqual(AWKWARD.map((text) => ['Ok', text]));
    });

    it('lets no line break in a value start a second command', async () => {
      const asked = ask(await load(['one\r\ntwo\nthree']), ['put_0', 'take']);
      if (contract.lineBreaks === 'refused') await expect(asked).rejects.toThrow(/line break/);
      else expect(await asked).toEqual([['Ok', 'one\r\ntwo\nthree']]);
    });

    it('fails when nothing is there, and goes on', async () => {
      expect(await ask(await load(['a']), ['look', 'put_0', 'take'])).toEqual([[FAILED, 'Ok', 'a']]);
    });

    it('lets nothing from one query reach the next', async () => {
      const outputs = await ask(
        await load(['old', 'new']),
        ['put_0'],
        ['look'],
        ['put_0'],
        ['put_1', 'take'],
      );
      expect(outputs).toEqual([['Ok'], [FAILED], ['Ok'], ['Ok', 'new']]);
    });

    it('leaves no socket or process behind', async () => {
      const held = () =>
        process.getActiveResourcesInfo().filter((kind) => /TCP|UDP|Process/.test(kind)).length;
      const before = held();
      await ask(await load(['a']), ['put_0', 'take'], ['put_0']);
      await vi.waitFor(() => expect(held()).toBeLessThanOrEqual(before), { timeout: 20_000 });
    });

    if (receive) {
      it('selects, collects, and tells silence by its status', async () => {
        const got = (args: Keys) => ({
          steps: [{ ...(receive(args) as Keys), errorOutput: '${status}' }],
          output: '${text}',
        });
        const symbols = {
          second: got({ where: { contains: 'bb' }, timeout: '60s' }),
          two: got({ count: 2, as: `<${value}>`, timeout: '60s' }),
          rest: got({ quiet: '20ms', as: value, timeout: '60s' }),
          none: got({ timeout: '50ms' }),
        };
        const word = ['put_0', 'put_1', 'put_2', 'second', 'two', 'put_0', 'rest', 'none'];
        const [outputs] = await ask(await load(['aa', 'bb', 'cc'], symbols), word);
        expect(outputs.slice(3)).toEqual([
          expect.stringContaining('bb'),
          '<aa>, <cc>',
          'Ok',
          'aa',
          'Failed (silence)',
        ]);
      });

      it('stops waiting when the run is interrupted', async () => {
        const controller = new AbortController();
        const project = await load(['a'], { wait: [receive({ timeout: '1h' })] }, {}, controller.signal);
        const system = await project.system();
        await system.reset();
        const waiting = system.step('wait');
        setTimeout(() => controller.abort(new Error('interrupted')), 50);
        await expect(waiting).rejects.toThrow('interrupted');
        await system.close();
      });
    }

    if (hangUp) {
      it('fails on a closed connection, and connects again only after a reset', async () => {
        const project = await load(['a'], { hangUp, wait: take('1h') });
        const outputs = await ask(project, ['put_0', 'take', 'hangUp', 'wait', 'wait'], ['put_0', 'take']);
        expect(outputs).toEqual([
          ['Ok', 'a', expect.anything(), FAILED, FAILED],
          ['Ok', 'a'],
        ]);
      });
    }

    if (contract.refused) {
      it('tells a refused connection', async () => {
        const error = await errorOf(contract.refused!(await freePort()));
        expect(error).toMatchObject({
          code: 'SYSTEM_UNREACHABLE',
          message: expect.stringMatching(/p\.yaml:\d+.*refused/),
        });
      });
    }

    if (contract.wrongPassword) {
      it('tells a wrong password, and does not print it', async () => {
        const error = await errorOf(contract.wrongPassword!('not-the-password'));
        expect(error).toMatchObject({
          code: 'SYSTEM_ERROR',
          message: expect.stringContaining('refused the credentials'),
        });
        expect(error.message).not.toContain('not-the-password');
      });
    }

    if (contract.badCertificate) {
      it('tells a bad certificate', async () => {
        const error = await errorOf(contract.badCertificate!());
        expect(error).toMatchObject({
          code: 'SYSTEM_ERROR',
          message: expect.stringContaining('certificate problem'),
        });
      });
    }

    if (contract.endlessFrame) {
      it('meets a stated limit: a frame that never ends', async () => {
        const error = await errorOf(contract.endlessFrame!());
        expect(error).toMatchObject({
          code: 'LIMIT_EXCEEDED',
          message: expect.stringContaining('limit of 16 MB'),
        });
      });
    }

    for (const [name, steps] of Object.entries(contract.limits ?? {})) {
      it(`meets a stated limit: ${name}`, async () => {
        const error = await errorOf({}, ['excess'], { excess: steps });
        expect(error).toMatchObject({
          code: 'LIMIT_EXCEEDED',
          message: expect.stringMatching(/limit of \d/),
        });
      });
    }
  });
}

/** The contract for a driver that plays both sides: its client sends a value, and its server sends it back. */
export function loopContract(
  title: string,
  scheme: string,
  settings: () => Keys,
  changes: Partial<Contract> = {},
): void {
  const url = `${scheme}://127.0.0.1:\${loop}`;
  driverContract(title, {
    project: () => ({
      ports: ['loop'],
      endpoints: { server: { url, ...settings(), listen: true }, client: { url, ...settings() } },
    }),
    put: [
      { send: '${value}', endpoint: 'client' },
      { receive: { timeout: '60s' }, endpoint: 'server' },
      { send: '${text}', endpoint: 'server' },
    ],
    take: (timeout) => [{ receive: { timeout }, endpoint: 'client' }],
    receive: (args) => ({ receive: args, endpoint: 'client' }),
    hangUp: [{ disconnect: {}, endpoint: 'server' }],
    ...changes,
  });
}
