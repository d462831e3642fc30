/**
 * Runs the examples of a page. Each `yaml` block is a project, and ends with comments that give its behaviour:
 *
 *     # create / Ok
 *     # read / Ok (false)
 *     # after a reset:
 *     # read / Failed (2)
 *
 * `# in the environment NAME:` picks an environment. A block opened with "```js file=NAME" is a file that lies
 * beside every example of the page.
 */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from './cli.js';
import { ask, projectOf } from './projects.js';

/** The fenced blocks of a page, such as `docs/http.md`, each with the heading above it. */
export function codeBlocks(page: string) {
  let heading = '';
  return [
    ...readFileSync(join(ROOT, page), 'utf8').matchAll(/^#+ (.*)$|^```(\w*)(?: file=(.*))?\n([^]*?)^```$/gm),
  ].flatMap(([, title, language, file, code]) => {
    heading = title ?? heading;
    return title === undefined ? [{ heading, language, file: file as string | undefined, code }] : [];
  });
}

/** `code` with imports that resolve from a scratch folder: `stateglass` leads to the sources. */
export function importable(code: string): string {
  const locate = (name: string) =>
    name === 'zod' ? 'node_modules/zod/index.js' : `${name.replace('stateglass', 'src')}/index.ts`;
  return code.replace(
    /from '(zod|stateglass[\w/]*)'/g,
    (_, name) => `from ${JSON.stringify(join(ROOT, locate(name)))}`,
  );
}

interface Options {
  /** Top-level keys, as YAML, for the examples that lack them: `{ endpoints: '{ api: "http://..." }' }`. */
  defaults?: () => Record<string, string>;
  /** Changes an example's text, for instance to put in the port of the test's server. */
  adapt?: (yaml: string) => string;
}

/** One test for each `yaml` block of `page`. A block that shows no outputs fails. */
export function testExamples(
  page: string,
  { defaults = () => ({}), adapt = (yaml) => yaml }: Options = {},
): void {
  const blocks = codeBlocks(page);
  const files = Object.fromEntries(
    blocks.flatMap(({ file, code }) => (file ? [[file, importable(code)]] : [])),
  );
  for (const { heading, code } of blocks.filter(({ language, file }) => language === 'yaml' && !file)) {
    it(`${page}: ${heading}`, async () => {
      const queries = code
        .split(/^# after a reset:$/m)
        .map((part) => [...part.matchAll(/^# (.+?) \/ (.*)$/gm)]);
      expect(queries.flat(), 'lines such as "# input / output"').not.toEqual([]);
      const missing = Object.entries(defaults()).filter(([key]) => !new RegExp(`^${key}:`, 'm').test(code));
      const yaml = [adapt(code), ...missing.map(([key, value]) => `${key}: ${value}`)].join('\n');
      const environment = /^# in the environment (.+):$/m.exec(code)?.[1];
      const words = queries.map((lines) => lines.map(([, input]) => input));
      const outputs = await ask(await projectOf(yaml, { files, environment }), ...words);
      expect(outputs).toEqual(queries.map((lines) => lines.map(([, , output]) => output)));
    });
  }
}
