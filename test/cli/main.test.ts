import { expect, test } from 'vitest';
import { scratch, stateglass } from '../support/cli.js';

test('--help loads no code but that of the command line', async () => {
  const hooks = `import { writeSync } from 'node:fs';
    export const load = (url, context, next) => (writeSync(2, url + '\\n'), next(url, context));`;
  const register = `import { register } from 'node:module'; register('./hooks.mjs', import.meta.url);`;
  const cwd = await scratch({ 'hooks.mjs': hooks, 'register.mjs': register });
  const { code, stdout, stderr } = await stateglass(['--help'], {
    cwd,
    env: { NODE_OPTIONS: '--import ./register.mjs' },
  });
  expect([code, stdout]).toEqual([0, expect.stringMatching(/learn .*run /s)]);
  expect(stderr).toContain('/cli/main.js');
  expect(stderr.split('\n').filter((url) => /^file:(?!.*\/(?:dist\/cli|commander)\/)/.test(url))).toEqual([]);
});

test.each([
  [[], /Usage/],
  [['lern'], /Did you mean learn/],
  [['learn', 'm.dot', '--patiense', '1'], /Did you mean --patience/],
  [['learn', 'm.dot', '--max-states', '1.5'], /whole number of at least 1/],
  [['test', 'app.yaml', 'm.dot'], /too many arguments.*Usage: stateglass test .*\[system\] --model <file>/s],
  [['learn', 'none.dot'], /^none.dot: .*does not exist/],
])('bad usage %j has exit code 2', async (args, message) => {
  expect(await stateglass(args)).toEqual({ code: 2, stdout: '', stderr: expect.stringMatching(message) });
});
