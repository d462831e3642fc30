import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { ROOT } from '../support/cli.js';
import { codeBlocks } from '../support/doc-examples.js';

it('docs/learning.md prints what its comments say', () => {
  const program = codeBlocks('docs/learning.md')
    .map(({ code }) => code)
    .join('\n');
  const promised = [...program.matchAll(/console\.log\(.*; \/\/ (.*)/g)].map(([, line]) => line);
  const printed = execFileSync(process.execPath, ['--input-type=module'], {
    cwd: ROOT,
    input: program,
    encoding: 'utf8',
    env: { ...process.env, FORCE_COLOR: '0' },
  });
  expect(printed.trimEnd().split('\n')).toEqual(promised);
});
