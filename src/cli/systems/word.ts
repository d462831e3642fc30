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
  const split = (name: string): string[] => {
    if (byName.has(name)) return [name];
    const items = splitInputs(name);
    if (items.every((item) => byName.has(item))) return items;
    return name
      .split(',')
      .map((part) => part.trim())
      .filter(Boolean);
  };
  return names.flatMap(split).map((typed) => {
    const name = byName.has(typed) ? typed : typed.normalize();
    if (byName.has(name)) return byName.get(name) as I;
    throw unknownInput(name, inputs);
  });
}

/** The items of a list with commas. A comma inside brackets, as in `SYN(V,V,0)`, belongs to its item. */
export function splitInputs(list: string): string[] {
  const items = [''];
  let depth = 0;
  for (const character of list) {
    if ('([{'.includes(character)) depth++;
    else if (')]}'.includes(character) && depth > 0) depth--;
    if (character === ',' && depth === 0) items.push('');
    else items[items.length - 1] += character;
  }
  // A bracket that is never closed is an input's own character.
  return (depth === 0 ? items : list.split(',')).map((item) => item.trim());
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
