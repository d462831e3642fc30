import { Language } from '../../../src/expressions/index.js';
import {
  checksSchema,
  compileChecks,
  compileSource,
  sourceSchema,
} from '../../../src/symbols/checks/index.js';
import { scopeOf } from '../../expressions/harness.js';

export function compiled(language, checks, files = {}) {
  const readFile = (path) => {
    if (!Object.hasOwn(files, path)) throw new Error(`no file ${path}`);
    return files[path];
  };
  return compileChecks(checksSchema.parse(checks), { language, at: ['expect'], readFile });
}

/** What differed, and the variables afterwards. */
export async function check(checks, situation) {
  const language = new Language();
  const run = compiled(language, checks, situation.files);
  await language.prepare();
  const scope = scopeOf({ ...situation, message: undefined });
  return { difference: run(situation.message, scope), variables: Object.fromEntries(scope.values) };
}

export const differenceIn = async (text, checks, more = {}) =>
  (await check(checks, { message: { text }, ...more })).difference;

export async function take(source, situation) {
  const language = new Language();
  const evaluate = compileSource(sourceSchema.parse(source), { language, at: ['set'] });
  await language.prepare();
  return evaluate(scopeOf(situation));
}
