import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { ExpressionError, Language, own } from '../../src/expressions/index.js';
import { Random } from '../../src/random.js';

/** A scope over plain data. `files` holds contents by name. */
export function scopeOf({ message, variables = {}, counters, environment, env, files, seed } = {}) {
  const values = new Map(Object.entries(variables));
  return {
    message,
    values,
    random: new Random(seed),
    worker: 0,
    variable: (name) => values.get(name),
    variableNames: () => values.keys(),
    setVariable: (name, value) => void values.set(name, value),
    counter: (name) => own(counters, name) as number,
    environment: (name) => own(environment, name),
    env: (name) => own(env, name) as string,
    file: (name) => (own(files, name) === undefined ? undefined : saved(name, files[name])),
  };
}

const paths = new Map();

function saved(name, content) {
  if (paths.has(name)) return paths.get(name);
  const folder = mkdtempSync(join(tmpdir(), 'stateglass-'));
  onTestFinished(() => {
    paths.delete(name);
    rmSync(folder, { recursive: true });
  });
  paths.set(name, join(folder, name));
  writeFileSync(paths.get(name), content);
  return paths.get(name);
}

async function prepared<T>(compile: (language: Language) => T) {
  const language = new Language();
  const compiled = compile(language);
  await language.prepare();
  return compiled;
}

export const valueOf = async (text, situation?) =>
  (await prepared((language) => language.template(text))).value(scopeOf(situation));

export const holds = async (text, situation?) =>
  (await prepared((language) => language.condition(text)))(scopeOf(situation));

export const differenceOf = async (expected, actual, situation?) =>
  (await prepared((language) => language.pattern(expected)))(actual, scopeOf(situation));

/** The error that loading gives. */
export async function loadError(compile: (language: Language) => unknown): Promise<ExpressionError> {
  const error = await prepared(compile).then(
    () => undefined,
    (thrown) => thrown,
  );
  if (error instanceof ExpressionError) return error;
  throw error ?? new Error('It loaded without an error.');
}

/** A page of the manual: its fenced blocks, and each table row as cells by heading, with the `##` section it is in. */
export function readPage(name) {
  const page = readFileSync(new URL(`../../docs/${name}`, import.meta.url), 'utf8');
  const rows: Record<string, string>[] = [];
  let section = '';
  let headings;
  for (const line of page.split(/\r?\n/)) {
    if (line.startsWith('## ')) section = line.slice(3);
    const cells = line
      .split(/(?<!\\)\|/)
      .slice(1, -1)
      .map((cell) => cell.trim().replaceAll('\\|', '|'));
    if (!line.startsWith('|')) headings = undefined;
    else if (!headings) headings = cells;
    else if (!cells[0].startsWith('--'))
      rows.push({
        section,
        ...Object.fromEntries(headings.map((heading, index) => [heading, cells[index]])),
      });
  }
  const blocks = (language) =>
    [...page.matchAll(new RegExp(`\`\`\`${language}\\r?\\n([^]*?)\`\`\``, 'g'))].map(([, text]) => text);
  return { rows, blocks };
}

export const code = (cell) => cell.slice(1, -1);

/** The names in a column's code spans, without their parameters. */
export const namesIn = (rows, column) =>
  rows.flatMap((row) => [...(row[column] ?? '').matchAll(/`([^`(]+)[^`]*`/g)].map(([, name]) => name));
