/** Runs steps against endpoints, for tests that care about one step at a time. */
import { ask, projectOf, type Files } from '../support/projects.js';
import { yamlOf } from './contract.js';

/** A step, and what to write when it has passed. A failure is written `Failed (status)`. */
export const said = (step: object, output: string = '${status}') => ({
  steps: [{ errorOutput: '${status}', ...step }],
  output,
});

/** The outputs of `symbols`, asked in order in one query of a project with these top-level `keys`. */
export async function inOrder(keys: Record<string, unknown>, symbols: unknown[], files?: Files) {
  const named = Object.fromEntries(symbols.map((symbol, index) => [`s${index}`, symbol]));
  const project = await projectOf(yamlOf({ ...keys, symbols: named }), { files });
  return (await ask(project, Object.keys(named)))[0];
}
