import { type AnyModel, type Kind, KIND_NAMES } from '../../automata/kinds.js';
import { decodeValue } from '../../automata/values.js';
import { messageOf } from '../../errors.js';
import { didYouMean } from '../../suggest.js';
import { assemble } from '../assemble.js';
import { cleanText } from '../decode.js';
import type { Codec } from '../kinds/codec.js';
import { codecOf } from '../kinds/index.js';
import { type Listing, type Model, type Transition } from '../model.js';
import { quote } from '../place.js';
import { WHAT_IS_READ } from '../unread.js';
import { JsonDocument, type Path } from './document.js';
import { type Fields, isFields } from './foreign.js';
import { FORMAT, VERSION } from './write.js';

/**
 * Reads what `toJson` wrote.
 * @param options.file The name that error messages give the text.
 */
export function parseJson(text: string, { file }: { file?: string | undefined } = {}): Model {
  const reader = new Reader(cleanText(text), file, 'INVALID_MODEL');
  const listing = reader.listing();
  const symbols = [listing.alphabet ? 'alphabet' : 'inputs'];
  return assemble(listing, {
    placeOf: (index) => reader.placeOf(index === undefined ? symbols : ['transitions', index]),
    nameOf: String,
  });
}

class Reader extends JsonDocument {
  #size = 0;

  listing(): Listing<unknown, unknown> {
    const kind = this.#kind();
    const keys = codecOf(kind).jsonKeys;
    const withoutOutputs = kind === 'mealy' && Object.hasOwn(this.value as object, 'outputs');
    const root = this.#record(
      this.value,
      [],
      [
        'format',
        'version',
        'kind',
        keys.symbols,
        'initial',
        'states',
        'transitions',
        ...(withoutOutputs ? ['outputs'] : []),
      ],
    );
    const states = this.#list(root.states, ['states'], (item, path) => {
      const { output, accepting = false } = this.#record(item, path, keys.state);
      if (typeof accepting !== 'boolean')
        this.fail([...path, 'accepting'], '"accepting" must be true or false.');
      return { output: this.#decode(output, path), accepting };
    });
    this.#size = states.length;
    const listing: Listing<unknown, unknown> = {
      kind,
      withoutOutputs,
      ...(keys.symbols === 'alphabet'
        ? this.#alphabet(root.alphabet)
        : { inputs: this.#symbols(root.inputs, ['inputs']) }),
      initial: this.#state(root.initial, ['initial']),
      states,
      transitions: this.#list(root.transitions, ['transitions'], (item, path) =>
        this.#transition(item, path, keys),
      ),
    };
    if (
      withoutOutputs &&
      (root.outputs !== 'none' || listing.transitions.some(({ output }) => output !== ''))
    )
      this.fail(['outputs'], '"outputs" can only be "none", in a machine whose every "output" is "".');
    return listing;
  }

  #kind(): Kind {
    const { format, version, kind } = Object(this.value) as Record<string, unknown>;
    if (format !== FORMAT)
      this.fail(['format'], `This is not a model: it lacks "format": "${FORMAT}". ${WHAT_IS_READ}`);
    if (typeof version !== 'number')
      this.fail(['version'], `"version" must be a number, such as ${VERSION}.`);
    if (version !== VERSION) {
      this.fail(
        ['version'],
        `This release reads models of version ${VERSION} only. A newer one may read this file.`,
      );
    }
    return (
      KIND_NAMES.find((name) => name === kind) ??
      this.fail(['kind'], `"kind" must be one of ${KIND_NAMES.join(', ')}.`)
    );
  }

  #alphabet(value: unknown): Pick<Listing<unknown, unknown>, 'inputs' | 'alphabet'> {
    const names = ['internal', 'call', 'return'];
    const classes = this.#record(value, ['alphabet'], names);
    const [internal, call, ret] = names.map((name) => this.#symbols(classes[name], ['alphabet', name]));
    return { inputs: [internal, call, ret].flat(), alphabet: { internal, call, return: ret } };
  }

  #transition(
    item: unknown,
    path: Path,
    { transition, optional = [] }: Codec<AnyModel>['jsonKeys'],
  ): Transition<unknown, unknown> {
    const more = [...transition, ...optional.filter((key) => Object.hasOwn(Object(item) as object, key))];
    const { from, input, to, output, pops } = this.#record(item, path, ['from', 'input', 'to', ...more]);
    const top = more.includes('pops') ? this.#record(pops, [...path, 'pops'], ['state', 'call']) : undefined;
    return {
      from: this.#state(from, [...path, 'from']),
      input: this.#decode(input, path),
      to: this.#state(to, [...path, 'to']),
      output: this.#decode(output, path),
      pops: top && {
        state: this.#state(top.state, [...path, 'pops', 'state']),
        call: this.#decode(top.call, path),
      },
    };
  }

  #state(value: unknown, path: Path): number {
    if (typeof value === 'number' && Number.isInteger(value) && value >= 0 && value < this.#size)
      return Math.abs(value);
    this.fail(
      path,
      `"${path.at(-1)}" must be the number of one of the ${this.#size} states, counted from 0.`,
    );
  }

  #symbols(value: unknown, path: Path): unknown[] {
    return this.#list(value, path, (item, at) => this.#decode(item, at));
  }

  /** An object with exactly these keys. */
  #record(value: unknown, path: Path, keys: readonly string[]): Fields {
    if (!isFields(value)) this.fail(path, 'Expected an object.');
    const unknown = Object.keys(value).find((key) => !keys.includes(key));
    if (unknown !== undefined) {
      this.fail([...path, unknown], `${quote(unknown)} is not a key here.${didYouMean(unknown, keys)}`);
    }
    const missing = keys.find((key) => !Object.hasOwn(value, key));
    if (missing !== undefined) this.fail(path, `"${missing}" is missing.`);
    return value;
  }

  #list<T>(value: unknown, path: Path, read: (item: unknown, path: Path) => T): T[] {
    if (!Array.isArray(value)) this.fail(path, `"${path.at(-1)}" must be a list.`);
    return value.map((item, index) => read(item, [...path, index]));
  }

  #decode(value: unknown, path: Path): unknown {
    try {
      return decodeValue(value);
    } catch (error) {
      this.fail(path, `A value here cannot be read: ${messageOf(error)}.`);
    }
  }
}
