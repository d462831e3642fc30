import { readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { coreActions } from '../../src/symbols/actions/index.js';
import { projectSchema } from '../../src/project/schema.js';
import { ROOT, scratch } from '../support/cli.js';
import { codeBlocks, importable, testExamples } from '../support/doc-examples.js';
import { useJsonServer } from '../support/json-server.js';

const server = useJsonServer();
vi.stubEnv('PATH', join(ROOT, 'node_modules/.bin') + delimiter + process.env.PATH);

testExamples('docs/project-file.md', {
  defaults: () => ({ endpoints: `{ api: '${server.url}' }`, reset: '[request: DELETE /todos/1]' }),
  adapt: (yaml) => yaml.replaceAll('http://127.0.0.1:3000', server.url),
});

testExamples('docs/extending.md');

it('runs the TypeScript example', async () => {
  const { code } = codeBlocks('docs/extending.md').find(({ file }) => file === 'door.ts')!;
  const { model } = await import(join(await scratch({ 'door.ts': importable(code) }), 'door.ts'));
  expect(model.size).toBe(2);
  expect(model.run(['pull', 'push', 'push', 'pull'])).toEqual([
    'Failed (1)',
    'Ok',
    'Failed (open already)',
    'Ok',
  ]);
});

it('has an example of each action, and a row for each key', () => {
  const examples = codeBlocks('docs/project-file.md')
    .map(({ code }) => code)
    .join('\n');
  expect(Object.keys(coreActions).filter((key) => !new RegExp(`(- |\\[)${key}:`).test(examples))).toEqual([]);
  const page = readFileSync(join(ROOT, 'docs/project-file.md'), 'utf8');
  expect(Object.keys(projectSchema.shape).filter((key) => !page.includes(`\`${key}\``))).toEqual([]);
});
