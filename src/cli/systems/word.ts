import { textOf } from '../../automata/text.js';
import { StateglassError } from '../../errors.js';
import { didYouMean } from '../../suggest.js';

/** The inputs that `names` stand for. Each is one input as text; one that is no input may be several with commas. */
export function wordOf<I>(names: readonly string[], inputs: readonly I[]): I[] {
  // An accent may be typed as one character and stored as two. An exact match wins.
  const byName = new Map([
    ...inputs.map((input) => [textOf(input).normalize(), input] as const),
    ...inputs.map((input) => [textOf(input), input] as const),
  ]);
  const split = (name: string): string[] =>
    byName.has(name)
      ? [name]
      : name
          .split(',')
          .map((part) => part.trim())
          .filter(Boolean);
  return names.flatMap(split).map((typed) => {
    const name = byName.has(typed) ? typed : typed.normalize();
    if (byName.has(name)) return byName.get(name) as I;
    throw unknownInput(name, inputs);
  });
}

/** Like `wordOf`; but where all inputs are single characters, a text of them counts as it stands, commas and spaces too. */
export function exampleOf<I>(text: string, inputs: readonly I[]): I[] {
  const names = inputs.map(textOf);
  const isList = text.includes(',') && !names.includes(',');
  if (isList || names.some((name) => [...name].length !== 1)) return wordOf([text], inputs);
  return [...text].map((character) => {
    if (names.includes(character)) return inputs[names.indexOf(character)]!;
    throw unknownInput(character, inputs, false);
  });
}

function unknownInput(name: string, inputs: readonly unknown[], suggests = true): StateglassError {
  const known = inputs.map(textOf);
  const hint =
    (suggests && didYouMean(name, known)) ||
    ` The inputs are: ${known.slice(0, 20).join(', ')}${known.length > 20 ? ', ...' : '.'}`;
  return new StateglassError('UNKNOWN_INPUT', `"${name}" is not an input.${hint}`);
}
