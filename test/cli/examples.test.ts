import { expect, it } from 'vitest';
import { exampleOf } from '../../src/cli/systems/word.js';
import { scratch, stateglass } from '../support/cli.js';

const project = (examples: string) => `version: 1
symbols:
  open: [{ set: { unused: 1 } }]
  close: [{ set: { unused: 2 } }]
learn:
  patience: 0
  examples: ${examples}
`;

const FILES = {
  'code.mjs': `export const inputs = [...'AB-,'];
    export const accepts = (word) => word.join('') === 'AB-BA,AB-BA,B';
    export const learn = { patience: 0 };`,
  'words.mjs': `export const inputs = ['knock', 'wait'];
    let heard;
    export const system = {
      reset() { heard = []; },
      step: (input) => (heard.length < 10 && heard.push(input[0]), ['kkwkwwkkw', 'wwwwkkkkk'].includes(heard.join('')) ? heard[0] : '-'),
    };
    export const learn = { patience: 0, examples: [[...'wwwwkkkkk'].map((c) => (c === 'k' ? 'knock' : 'wait'))] };`,
  'good.yaml': project('[[close, close, close, close, close, close, open]]'),
  'typo.yaml': project('[[open], [open, clsoe]]'),
};

const run = async (...args: string[]) => stateglass(args, { cwd: await scratch(FILES) });

it('--example takes a text whose characters are inputs, commas too', async () => {
  expect((await run('learn', 'code.mjs')).stderr).toContain('ACCEPTS_NOTHING');
  const { stderr } = await run('learn', 'code.mjs', '--example', 'AB-BA,AB-BA,B');
  expect(stderr).toContain('Learned a DFA');
  expect(stderr).not.toContain('ACCEPTS_NOTHING');
});

it('a text keeps the commas and spaces that are inputs, and names a character that is none', () => {
  expect(exampleOf('1,2 ', [...'12, '])).toEqual([...'1,2 ']);
  expect(exampleOf('1, 2', [...'12'])).toEqual([...'12']);
  expect(() => exampleOf('12x', [...'12'])).toThrow('"x" is not an input. The inputs are: 1, 2.');
});

it("--example takes inputs with commas, and adds to a module's own examples", async () => {
  const word = 'knock,knock,wait,knock,wait,wait,knock,knock,wait';
  const [without, given] = [
    await run('learn', 'words.mjs'),
    await run('learn', 'words.mjs', '--example', word),
  ];
  expect(without.stdout).not.toContain('wait / k');
  expect(given.stdout).toContain('wait / k');
  expect(given.stdout).toContain('knock / w');
});

it('an unknown input is named, with its place in a project', async () => {
  expect(await run('learn', 'words.mjs', '--example', 'knock,wiat')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('"wiat" is not an input. Did you mean "wait"?'),
  });
  expect(await run('learn', 'typo.yaml')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/typo\.yaml:7:29.*"clsoe".*"close"/s),
  });
});

it("a project's examples are run, and --counter-limit asks for more repeats", async () => {
  const repeats = async (...flags: string[]) =>
    JSON.parse((await run('learn', 'good.yaml', '--json', ...flags)).stdout);
  expect((await repeats('--max-resets', '1')).stats).toMatchObject({ resets: 1, inputs: 7 });
  expect((await repeats('--counter-limit', '40')).tested.ruledOut.repeats).toBeGreaterThan(40);
});
