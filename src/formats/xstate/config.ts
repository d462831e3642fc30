/** The parts of a flat XState machine, in the shapes of versions 4 and 5. All that is not flat is refused here. */
import { didYouMean } from '../../suggest.js';
import type { Path } from '../json/document.js';
import { type Fields, isFields, isSet, type JsonModelBuilder } from '../json/foreign.js';
import { quote } from '../place.js';

/** One entry of `on`. */
export interface Handler {
  /** An event's name, `*`, or a prefix such as `mouse.*`. */
  readonly event: string;
  readonly target: string | undefined;
  readonly actions: readonly string[];
  /** Whether a transition to the same state leaves and enters it, if the file says. */
  readonly reenters: boolean | undefined;
  readonly at: Path;
}

/** A state, or the machine itself. */
export interface StateNode {
  readonly id: unknown;
  readonly isFinal: boolean;
  readonly entry: readonly string[];
  readonly exit: readonly string[];
  /** The first that matches an event handles it. */
  readonly handlers: readonly Handler[];
  readonly at: Path;
}

const NOT_FLAT = {
  parallel: 'Parallel states',
  after: 'Delays',
  always: 'Eventless transitions',
  invoke: 'Invoked actors',
  activities: 'Activities',
  onDone: 'Transitions at the end of nested states',
};
const GUARDS = { guard: 'Guards', cond: 'Guards', in: 'Guards' };

const VERSION_4_KEYS = [
  'predictableActionArguments',
  'preserveActionOrder',
  'tsTypes',
  'schema',
  'onEntry',
  'onExit',
];
const NODE_KEYS = [
  ...[
    'id',
    'type',
    'initial',
    'states',
    'on',
    'entry',
    'exit',
    'context',
    'description',
    'meta',
    'tags',
    'version',
  ],
  ...['key', 'order', 'history', 'transitions', 'data', 'output', 'types', 'schemas', 'strict', '$schema'],
  ...VERSION_4_KEYS,
  ...Object.keys(NOT_FLAT),
];
const TRANSITION_KEYS = [
  ...[
    'target',
    'actions',
    'reenter',
    'internal',
    'description',
    'meta',
    'id',
    'event',
    'eventType',
    'source',
  ],
  ...Object.keys(GUARDS),
];

export class ConfigReader {
  /** The version of XState that the keys read so far belong to, if they tell. */
  version: 4 | 5 | undefined;
  readonly #builder: JsonModelBuilder;

  constructor(builder: JsonModelBuilder) {
    this.#builder = builder;
  }

  node(value: unknown, at: Path): StateNode {
    const builder = this.#builder;
    const fields = builder.fields(value, at);
    if (fields.type === 'parallel') builder.unsupported([...at, 'type'], 'Parallel states are');
    if (fields.type === 'history' || isSet(fields.history)) builder.unsupported(at, 'History states are');
    if (at.length > 0) builder.refuseKeys(fields, at, { states: 'Nested states' });
    builder.refuseKeys(fields, at, NOT_FLAT);
    this.#checkKeys(fields, at, NODE_KEYS);
    // XState's own JSON of a machine repeats `on` under this key. Other libraries have only such a list.
    if (Array.isArray(fields.transitions) && fields.transitions.length > 0 && !isSet(fields.on))
      builder.refuse(
        [...at, 'transitions'],
        'XState has the transitions of a state under "on", and no list of them.',
      );
    if (VERSION_4_KEYS.some((key) => key in fields) || Array.isArray(fields.on)) this.version ??= 4;
    if ('types' in fields) this.version ??= 5;
    return {
      id: fields.id,
      isFinal: fields.type === 'final',
      entry: this.#actions(fields, 'entry' in fields ? 'entry' : 'onEntry', at),
      exit: this.#actions(fields, 'exit' in fields ? 'exit' : 'onExit', at),
      handlers: this.#handlers(fields.on ?? {}, [...at, 'on']),
      at,
    };
  }

  /** A list is tried in its order. In an object, names go before wildcards, and longer wildcards before shorter ones. */
  #handlers(on: unknown, at: Path): Handler[] {
    const builder = this.#builder;
    if (Array.isArray(on)) {
      return on.map((item, index) => {
        const { event } = builder.fields(item, [...at, index]);
        if (typeof event !== 'string')
          return builder.refuse([...at, index], '"event" must be the name of an event.');
        return this.#handler(event, item, [...at, index]);
      });
    }
    const handlers = Object.entries(builder.fields(on, at)).flatMap(([event, value]) => {
      if (!Array.isArray(value)) return this.#handler(event, value, [...at, event]);
      const choices = value.map((item, index) => this.#handler(event, item, [...at, event, index]));
      // JSON.stringify drops a guard that is a function, and leaves such a list.
      if (choices[1])
        builder.unsupported(choices[1].at, 'Several transitions for one event need guards, which are');
      return choices;
    });
    const wildcards = handlers.filter(isWildcard).sort((a, b) => b.event.length - a.event.length);
    return [...handlers.filter((handler) => !isWildcard(handler)), ...wildcards];
  }

  #handler(event: string, value: unknown, at: Path): Handler {
    const builder = this.#builder;
    if (event === '') builder.unsupported(at, 'Eventless transitions are');
    if (event.startsWith('xstate.after')) builder.unsupported(at, 'Delays are');
    const fields = typeof value === 'string' ? { target: value } : builder.fields(value ?? {}, at);
    builder.refuseKeys(fields, at, GUARDS);
    this.#checkKeys(fields, at, TRANSITION_KEYS);
    const [target = '', second] = [fields.target ?? []].flat() as unknown[];
    if (second !== undefined)
      builder.unsupported([...at, 'target'], 'Several targets need parallel states, which are');
    if (typeof target !== 'string')
      return builder.refuse([...at, 'target'], '"target" must be the name of a state.');
    if ('internal' in fields) this.version ??= 4;
    if ('reenter' in fields) this.version ??= 5;
    const reenters =
      'internal' in fields ? !fields.internal : 'reenter' in fields ? !!fields.reenter : undefined;
    return {
      event,
      target: target || undefined,
      actions: this.#actions(fields, 'actions', at),
      reenters,
      at,
    };
  }

  #actions(fields: Fields, key: string, owner: Path): string[] {
    const builder = this.#builder;
    const at = [...owner, key];
    return [fields[key] ?? []].flat().map((action: unknown) => {
      const name = isFields(action) ? action.type : action;
      if (typeof name !== 'string')
        return builder.refuse(at, 'An action here has no name. Write it as a name, or as { "type": name }.');
      if (name === 'xstate.assign') builder.unsupported(at, `Variables (${quote(name)}) are`);
      if (/^xstate\.(?:raise|send|choose|pure|enqueueActions)$/.test(name))
        builder.unsupported(at, `Actions that send events or choose other actions (${quote(name)}) are`);
      if (isFields(action) && isSet(action.params))
        builder.warn('params', at, 'An output has the names of the actions, and leaves out their "params".');
      return name;
    });
  }

  /** XState ignores a key that it does not know, so a misspelt one would change the model in silence. */
  #checkKeys(fields: Fields, at: Path, known: readonly string[]): void {
    const key = Object.keys(fields).find((one) => !known.includes(one));
    if (key === undefined) return;
    this.#builder.warn(
      'key',
      [...at, key],
      `${quote(key)} is no key of XState, and is ignored.${didYouMean(key, known)}`,
    );
  }
}

export function isWildcard({ event }: Handler): boolean {
  return event === '*' || event.endsWith('.*');
}
