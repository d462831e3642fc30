/** Names that no step uses, so that a misspelt one would be noticed late or never. */
import { StateglassError } from '../errors.js';
import { ExpressionError } from '../expressions/index.js';
import { didYouMean } from '../suggest.js';
import type { Context } from '../symbols/context.js';
import { unknownName } from '../symbols/validate.js';
import { mentions } from './mentions.js';
import type { ProjectData } from './schema.js';

/** `given` are the variables that the caller of `loadProject` sets. */
export function checkNames(
  data: ProjectData,
  given: readonly string[],
  { variables, language, hasCode }: Context,
): void {
  if (hasCode) return;
  const declared = [data, ...Object.values(data.environments ?? {})].flatMap((layer) =>
    Object.keys(layer.variables ?? {}),
  );
  const set = new Set([...variables, ...language.variablesCaptured, ...declared]);
  for (const [index, name] of (data.secrets ?? []).entries()) {
    if (set.has(name)) continue;
    // The entry is not repeated, since it may be the secret itself.
    const message = `"secrets" lists names of variables, and nothing sets this one.${didYouMean(name, set)}`;
    throw new ExpressionError(message, ['secrets', index]);
  }
  const used = new Set([...declared, ...language.variablesRead.map(({ name }) => name)]);
  const unused = given.find((name) => !used.has(name) && !mentions(data).has(name));
  if (unused !== undefined)
    throw new StateglassError('INVALID_ARGUMENT', unknownName('variable', unused, used));
}

export function checkExamples(examples: readonly (readonly string[])[], symbols: readonly string[]): void {
  for (const [index, example] of examples.entries()) {
    const at = example.findIndex((name) => !symbols.includes(name));
    if (at !== -1)
      throw new ExpressionError(unknownName('symbol', example[at]!, symbols), [
        'learn',
        'examples',
        index,
        at,
      ]);
  }
}
