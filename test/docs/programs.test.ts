import { expect, it } from 'vitest';
import { parseJson } from '../../src/index.js';
import { runProgram } from '../support/doc-commands.js';
import { codeBlocks } from '../support/doc-examples.js';

it.each([
  'README.md',
  'docs/learning.md',
  'docs/automata.md',
  'docs/collections.md',
  'docs/nested-languages.md',
])('%s prints what its comments say', async (page) => {
  const { printed, promised } = await runProgram(page);
  expect(printed).toEqual(promised);
});

it('docs/formats.md converts a model, and shows a real one', async () => {
  const { printed, promised } = await runProgram('docs/formats.md');
  expect(printed.slice(0, promised.length)).toEqual(promised);
  expect(printed.join('\n')).toContain('press / dark');

  const { code } = codeBlocks('docs/formats.md').find(({ language }) => language === 'json')!;
  expect(parseJson(code).run(['read'])).toEqual([{ done: false }]);
});
