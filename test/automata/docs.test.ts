import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { ROOT } from '../support/cli.js';
import { codeBlocks } from '../support/doc-examples.js';

// A page's snippets are one program, and the comment after each console.log is what it prints.
it.each(['automata', 'collections', 'nested-languages'])('the snippets of docs/%s.md run', async (page) => {
  const blocks = codeBlocks(`docs/${page}.md`).filter(({ language }) => language === 'js');
  const program = blocks.map(({ code }) => code).join('');
  const expected = [...program.matchAll(/^console\.log\(.*; \/\/ (.*)$/gm)].map(([, line]) => line);
  const { stdout } = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', program], {
    cwd: ROOT,
    env: { ...process.env, FORCE_COLOR: '0' },
  });
  expect(stdout.trimEnd().split('\n')).toEqual(expected);
});
