import { textOf } from '../../automata/text.js';
import { StateglassError } from '../../errors.js';
import { didYouMean } from '../../suggest.js';

/**
 * The inputs that `names` stand for. Each is one input as text. One that is no input may be several with commas, or else
 * a text whose characters are inputs.
 */
export function wordOf<I>(names: readonly string[], inputs: readonly I[]): I[] {
  // An accent may be typed as one character and stored as two. An exact match wins.
  const byName = new Map([
    ...inputs.map((input) => [textOf(input).normalize(), input] as const),
    ...inputs.map((input) => [textOf(input), input] as const),
  ]);
  const isInput = (name: string): boolean => byName.has(name) || byName.has(name.normalize());
  const split = (name: string): string[] => {
    const parts = name
      .split(',')
      .map((part) => part.trim())
      .filter(Boolean);
    return [[name], parts, [...name]].find((word) => word.every(isInput)) ?? parts;
  };
  return names.flatMap(split).map((typed) => {
    const name = byName.has(typed) ? typed : typed.normalize();
    if (byName.has(name)) return byName.get(name) as I;
    const known = inputs.map(textOf);
    const hint =
      didYouMean(name, known) ||
      ` The inputs are: ${known.slice(0, 20).join(', ')}${known.length > 20 ? ', ...' : '.'}`;
    throw new StateglassError('UNKNOWN_INPUT', `"${name}" is not an input.${hint}`);
  });
}
