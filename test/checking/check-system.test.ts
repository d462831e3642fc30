import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { checkSystem } from '../../src/checking/check-system.js';
import { learn } from '../../src/index.js';
import { checkModel } from '../../src/testing/index.js';
import { scratch } from '../support/cli.js';
import { login, ring } from '../support/models.js';
import { simulated } from '../support/mutants.js';
import { costOf, LIFE_CYCLE, machine, simulate } from '../support/systems.js';

describe('a system', () => {
  const { inputs } = login();
  const never = 'logout / Ok, read / Ok*';
  const tester = { name: 'wp', extraStates: 2 } as const;

  it('is learned until the violation is seen on it', async () => {
    const system = simulated(login({ readsAfterLogout: true }));
    const result = await checkSystem({ inputs, system, never, tester });
    expect(result).toMatchObject({ holds: false, stopped: 'stopWhen' });
    expect(result.properties[0].witness.map(({ output }) => output)).toEqual(['Ok', 'Ok', 'Ok (data)']);
  });

  it('is not blamed for what only an early hypothesis does', async () => {
    const system = () => simulated(ring(6, (state) => (state === 5 ? 'full' : 'room')));
    const options = { inputs: ['a', 'b'], system, tester, parallel: 2 };
    const result = await checkSystem({
      ...options,
      never: '^ a, a, a, a, a, b / room',
      reachable: 'b / full',
    });
    expect(result).toMatchObject({ holds: true, stopped: 'accepted', model: { size: 6 } });
    expect(result.tested.method).not.toContain('function');
  });

  it('is only searched for the patterns if the list of testers is empty', async () => {
    const result = await checkSystem({ inputs, system: simulated(login()), never: 'ping, ping', tester: [] });
    expect(result).toMatchObject({ holds: false, stopped: 'stopWhen' });
  });

  it('may judge whole words', async () => {
    const accepts = (word: string[]) => word.join('').endsWith('ab');
    const { properties } = await checkSystem({ inputs: ['a', 'b'], accepts, tester, never: '* / accepted' });
    expect(properties[0].witness).toEqual([
      { input: 'a', output: 'rejected' },
      { input: 'b', output: 'accepted' },
    ]);
  });

  it('has no verdict if the budget ran out, and none for a typo', async () => {
    const options = { inputs, system: simulated(login()), tester };
    expect(await checkSystem({ ...options, never, budget: { inputs: 5 } })).toMatchObject({
      holds: undefined,
    });
    await expect(checkSystem({ ...options, never: 'read / Okay' })).rejects.toThrow(
      '"Okay" matches no output',
    );
    await expect(checkSystem({ ...options, never: 'reed' })).rejects.toMatchObject({ code: 'UNKNOWN_INPUT' });
  });
});

it('a misspelt kind of property does not pass for one that holds', async () => {
  const [model, typo] = [login(), { nevr: 'login' }];
  expect(() => checkModel(model, typo)).toThrow('Did you mean "never"?');
  await expect(checkSystem({ inputs: model.inputs, system: simulated(model), ...typo })).rejects.toThrow(
    'Did you mean "never"?',
  );
});

describe('the run of a match', () => {
  const never = 'a, a, a, a, a, a';

  /** Learning one input takes runs of at most two, so the fifth input of a run is the match's. */
  function checking(instead: () => unknown, options = {}) {
    let [steps, isFirst] = [0, true];
    const step = () => (++steps === 5 && isFirst ? ((isFirst = false), instead()) : 'x');
    return checkSystem({ inputs: ['a'], system: { reset: () => void (steps = 0), step }, never, ...options });
  }

  it('is tried again when the system is away', async () => {
    const { holds } = await checking(() =>
      Promise.reject(Object.assign(new Error(), { code: 'ECONNRESET' })),
    );
    expect(holds).toBe(false);
  });

  it.each([
    ['ends', () => 'x'],
    ['hangs', () => new Promise(() => {})],
  ])('gives no witness after an abort, if the step %s', { tags: ['slow'] }, async (_, answer) => {
    const controller = new AbortController();
    const result = await checking(() => (controller.abort(), answer()), { signal: controller.signal });
    expect(result).toMatchObject({ stopped: 'aborted', holds: undefined });
  });

  it.each(['inputs', 'resets'])('keeps every budget of %s, and is counted', async (limit) => {
    const verdicts = new Set();
    for (let most = 0; most <= 14; most++) {
      const system = simulate(machine(1, 1, () => [0, 0]));
      const { stats, holds } = await checkSystem({ inputs: ['a'], system, never, budget: { [limit]: most } });
      expect(costOf(system.log)[limit]).toBeLessThanOrEqual(most);
      expect(stats).toMatchObject(costOf(system.log));
      expect(system.log.join('')).toMatch(LIFE_CYCLE);
      verdicts.add(holds);
    }
    expect([...verdicts]).toEqual([undefined, false]);
  });

  it('is asked of the system again when the same call replays its journal', async () => {
    const journal = join(await scratch(), 'journal.jsonl');
    const check = () =>
      checkSystem({ inputs: ['a'], system: simulate(machine(1, 1, () => [0, 0])), never, journal });
    const [first, second] = [await check(), await check()];
    expect(second).toMatchObject({ holds: false, properties: first.properties });
    expect([second.stats.replayed.inputs, second.stats.resets > 0]).toEqual([first.stats.inputs, true]);
  });

  it('goes to the system although the journal of an earlier learn has its answers', async () => {
    const options = { inputs: ['a'], journal: join(await scratch(), 'journal.jsonl'), patience: 50 };
    const answering = (output: string) => ({ reset() {}, step: () => output });
    await learn({ ...options, system: answering('old') });
    await expect(checkSystem({ ...options, system: answering('new'), never: 'a / old' })).rejects.toThrow(
      'new',
    );
  });

  it('is a witness also if it matches with other outputs than the hypothesis has', async () => {
    const system = simulate(machine(9, 1, (state) => [Math.min(state + 1, 8), Number(state === 4)]));
    const { properties, stats } = await checkSystem({ inputs: ['a'], system, never });
    expect(properties[0].witness.map(({ output }) => output).join('')).toBe('000010');
    expect(stats.rounds).toBe(1);
  });
});

describe.each([1, 3])('with %i repeats, one garbled output at any position', (repeats) => {
  const tags = repeats === 1 ? ['slow'] : [];
  const scenarios = [
    ['hides no violation', { readsAfterLogout: true }, 'logout / Ok, read / Ok*', false],
    ['makes up no violation', {}, '^ (!login / Ok)*, read / Ok*', true],
    ['enters no witness', {}, '^ ping, ping, logout, ping', false],
  ] as const;

  it.each(scenarios)('%s', { tags }, async (_, variant, never, holds) => {
    const target = login(variant);
    const check = async (position: number) => {
      const inner = simulated(target);
      let steps = 0;
      const garbled = (output: string) => (output === 'Ok (data)' ? 'pong' : 'Ok (data)');
      const step = (input: string) => (++steps === position ? garbled(inner.step(input)) : inner.step(input));
      const tester = { name: 'wp', extraStates: holds ? 0 : 1 } as const;
      const options = { never, repeats, tester, allowUnseenOutputs: true };
      return checkSystem({ inputs: target.inputs, system: { ...inner, step }, ...options });
    };
    const { inputs } = (await check(0)).stats;
    expect(inputs).toBeGreaterThan(20);
    for (let position = 1; position <= inputs; position++) {
      const result = await check(position);
      const witness = result.properties[0].witness ?? [];
      expect([position, result.holds]).toEqual([position, holds]);
      expect(witness.map(({ output }) => output)).toEqual(target.run(witness.map(({ input }) => input)));
    }
  });
});

it('one wrong verdict of an acceptor, at any call, makes no witness', async () => {
  const check = (position: number) => {
    let calls = 0;
    const accepts = (word: string[]) => word.join('').endsWith('ab') !== (++calls === position);
    return checkSystem({ inputs: ['a', 'b'], accepts, never: 'a / accepted', repeats: 3, patience: 30 });
  };
  const { resets } = (await check(0)).stats;
  for (let position = 1; position <= resets; position++) {
    expect(await check(position)).toMatchObject({ holds: true, stats: { outvoted: 1 } });
  }
});
