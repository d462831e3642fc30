import { messageOf } from '../../errors.js';
import { didYouMean } from '../../suggest.js';
import { assemble } from '../assemble.js';
import { cleanText } from '../decode.js';
import { KINDS, type Model } from '../model.js';
import { quote } from '../place.js';
import { JsonDocument, type Path } from './document.js';
import { decodeValue } from './values.js';
import { FORMAT, VERSION } from './write.js';

/** The keys of a state and of a transition, all of which must be there. */
const KEYS = {
  mealy: { state: [], transition: ['from', 'input', 'to', 'output'] },
  moore: { state: ['output'], transition: ['from', 'input', 'to'] },
  dfa: { state: ['accepting'], transition: ['from', 'input', 'to'] },
};

/**
 * Reads what `toJson` wrote.
 * @param options.file The name that error messages give the text.
 */
export function parseJson(text: string, { file }: { file?: string | undefined } = {}): Model {
  const reader: Reader = new Reader(cleanText(text), file, 'INVALID_MODEL');
  const { format, version } = Object(reader.value) as Record<string, unknown>;
  if (format !== FORMAT) reader.fail(['format'], `This is not a model: it lacks "format": "${FORMAT}".`);
  if (version !== VERSION) {
    reader.fail(
      ['version'],
      `This release reads models of version ${VERSION} only. A newer one may read this file.`,
    );
  }
  const root = reader.record(
    reader.value,
    [],
    ['format', 'version', 'kind', 'inputs', 'initial', 'states', 'transitions'],
  );
  const kind = KINDS.find((name) => name === root.kind);
  if (kind === undefined) reader.fail(['kind'], `"kind" must be one of ${KINDS.join(', ')}.`);

  const states = reader.list(root.states, ['states'], (item, path) => {
    const { output, accepting = false } = reader.record(item, path, KEYS[kind].state);
    if (typeof accepting !== 'boolean')
      reader.fail([...path, 'accepting'], '"accepting" must be true or false.');
    return { output: reader.decode(output, path), accepting };
  });
  const stateAt = (value: unknown, ...path: Path): number => {
    if (typeof value === 'number' && Number.isInteger(value) && value >= 0 && value < states.length)
      return value;
    reader.fail(
      path,
      `"${path.at(-1)}" must be the number of one of the ${states.length} states, counted from 0.`,
    );
  };
  const transitions = reader.list(root.transitions, ['transitions'], (item, path) => {
    const { from, input, to, output } = reader.record(item, path, KEYS[kind].transition);
    return {
      from: stateAt(from, ...path, 'from'),
      input: reader.decode(input, path),
      to: stateAt(to, ...path, 'to'),
      output: reader.decode(output, path),
    };
  });
  const inputs = reader.list(root.inputs, ['inputs'], (item, path) => reader.decode(item, path));
  return assemble(
    { kind, inputs, initial: stateAt(root.initial, 'initial'), states, transitions },
    {
      placeOf: (index) => reader.placeOf(index === undefined ? ['inputs'] : ['transitions', index]),
      nameOf: String,
    },
  );
}

class Reader extends JsonDocument {
  record(value: unknown, path: Path, keys: readonly string[]): Record<string, unknown> {
    if (typeof value !== 'object' || value === null || Array.isArray(value))
      this.fail(path, 'Expected an object.');
    const unknown = Object.keys(value).find((key) => !keys.includes(key));
    if (unknown !== undefined) {
      this.fail([...path, unknown], `${quote(unknown)} is not a key here.${didYouMean(unknown, keys)}`);
    }
    const missing = keys.find((key) => !Object.hasOwn(value, key));
    if (missing !== undefined) this.fail(path, `"${missing}" is missing.`);
    return value as Record<string, unknown>;
  }

  list<T>(value: unknown, path: Path, read: (item: unknown, path: Path) => T): T[] {
    if (!Array.isArray(value)) this.fail(path, `"${path.at(-1)}" must be a list.`);
    return value.map((item, index) => read(item, [...path, index]));
  }

  decode(value: unknown, path: Path): unknown {
    try {
      return decodeValue(value);
    } catch (error) {
      this.fail(path, `A value here cannot be read: ${messageOf(error)}.`);
    }
  }
}
