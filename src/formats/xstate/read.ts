/**
 * Reads a flat XState machine as a Mealy machine. An event is an input, and its output is the names of the actions that
 * it runs: the source's `exit`, the transition's `actions`, and the target's `entry`. An event that a state does not
 * handle has no transition there.
 */
import { didYouMean } from '../../suggest.js';
import type { JsonDocument, Path } from '../json/document.js';
import { type Fields, isFields, JsonModelBuilder } from '../json/foreign.js';
import { MAX_TABLE_CELLS, type Model } from '../model.js';
import { quote } from '../place.js';
import { ConfigReader, type Handler, isWildcard, type StateNode } from './config.js';

export function isXState(root: Fields): boolean {
  return isFields(root.states);
}

export function readXState(document: JsonDocument): Model<string, string> {
  const builder = new JsonModelBuilder(document);
  const root = document.value as Fields;
  const reader = new ConfigReader(builder);
  const machine = reader.node(root, []);
  const states = Object.entries(root.states as Fields).map(([key, value]) => {
    builder.state(key, ['states', key]);
    return reader.node(value, ['states', key]);
  });
  builder.refuseKeys(root, [], { context: 'Variables' });
  const { initial, machineId, resolve } = targetsOf(root, states, builder);
  addEvents([...states, machine], builder);
  warnOfActionsWithoutEvent(machine, states, initial, builder);

  /** Version 4 leaves and enters a state that is its own target, unless the target starts with a dot. Version 5 does not. */
  const reenters = (state: StateNode, handler: Handler, isInherited: boolean): boolean => {
    if (reader.version !== 4 && (isInherited || handler.target === `#${machineId}`)) return true;
    if (handler.reenters !== undefined) return handler.reenters;
    if (reader.version === undefined && state.entry.length + state.exit.length > 0) {
      builder.warn(
        'version',
        handler.at,
        'This transition to the same state runs no "exit" and "entry", as in XState 5. For those of XState 4, add "reenter": true.',
      );
    }
    return reader.version === 4 && !handler.target!.startsWith('.');
  };

  const used = new Set<Handler>();
  const events = [...builder.inputs];
  const inherited = events.map(handlerFinder(machine));
  states.forEach((state, from) => {
    if (state.isFinal) return;
    const ownHandler = handlerFinder(state);
    events.forEach((input, index) => {
      const own = ownHandler(input);
      const handler = own ?? inherited[index];
      if (handler === undefined) return;
      used.add(handler);
      const { target, actions, at } = handler;
      const to = target === undefined ? from : resolve(target, at, own === undefined);
      const moves = to !== from || (target !== undefined && reenters(state, handler, own === undefined));
      const run = moves ? [...state.exit, ...actions, ...states[to]!.entry] : actions;
      builder.add({ from, input, to, output: run.join(', ') }, at);
    });
  });
  const idle = [...states, machine]
    .flatMap(({ handlers }) => handlers.filter(isWildcard))
    .find((one) => !used.has(one));
  if (idle)
    builder.warn(
      'wildcard',
      idle.at,
      `${quote(idle.event)} handles no event that the machine names, so it is left out.`,
    );
  return builder.build(initial);
}

/** The inputs are the events that some handler names. */
function addEvents(nodes: readonly StateNode[], builder: JsonModelBuilder): void {
  let rows = nodes.length - 1;
  for (const handler of nodes.flatMap(({ handlers }) => handlers)) {
    if (isWildcard(handler)) rows++;
    else builder.inputs.add(handler.event);
  }
  if (rows * builder.inputs.size <= MAX_TABLE_CELLS) return;
  const size = `${rows} states and wildcards times ${builder.inputs.size} events`;
  builder.refuse(['states'], `${size} is past the limit of ${MAX_TABLE_CELLS}.`, 'LIMIT_EXCEEDED');
}

function handlerFinder({ handlers }: StateNode): (event: string) => Handler | undefined {
  const named = new Map<string, number>();
  const wildcards: number[] = [];
  handlers.forEach((handler, index) => {
    if (isWildcard(handler)) wildcards.push(index);
    else if (!named.has(handler.event)) named.set(handler.event, index);
  });
  return (event) => {
    const wildcard = wildcards.find((index) => `${event}.`.startsWith(handlers[index]!.event.slice(0, -1)));
    return handlers[Math.min(named.get(event) ?? handlers.length, wildcard ?? handlers.length)];
  };
}

/** A target is a sibling's key, `#id`, `#machine.key`, or `.key` in the machine's own `on`. */
function targetsOf(
  root: Fields,
  states: readonly StateNode[],
  builder: JsonModelBuilder,
): {
  initial: number;
  machineId: string;
  resolve: (target: string, at: Path, fromMachine: boolean) => number;
} {
  const keys = Object.keys(root.states as Fields);
  const machineId = [root.id, root.key].find((id) => typeof id === 'string') ?? '(machine)';
  const ids = new Map(keys.map((key, state) => [`#${machineId}.${key}`, state]));
  states.forEach(({ id }, state) => typeof id === 'string' && ids.set(`#${id}`, state));
  const resolve = (target: string, at: Path, fromMachine: boolean): number => {
    const name = (fromMachine ? target.replace(/^\./, '') : target).replace(/\\(.)/g, '$1');
    const state = ids.get(name) ?? builder.find(name);
    if (state !== undefined) return state;
    const hint = name.startsWith('.')
      ? ` In a state, a dot in front means a nested state. Write ${quote(name.slice(1))} for one beside it.`
      : didYouMean(name, keys);
    return builder.refuse(at, `The machine has no state ${quote(target)}.${hint}`);
  };
  const [start] = [isFields(root.initial) ? root.initial.target : root.initial].flat();
  if (typeof start !== 'string')
    return builder.refuse(['initial'], '"initial" must name the state in which the machine starts.');
  const initial = builder.find(start) ?? resolve(start, ['initial'], true);
  ids.set(`#${machineId}`, initial);
  return { initial, machineId, resolve };
}

function warnOfActionsWithoutEvent(
  machine: StateNode,
  states: readonly StateNode[],
  initial: number,
  builder: JsonModelBuilder,
): void {
  const node =
    [machine, states[initial]!].find(({ entry }) => entry.length > 0) ??
    [machine, ...states.filter(({ isFinal }) => isFinal)].find(({ exit }) => exit.length > 0);
  if (node)
    builder.warn(
      'start',
      node.at,
      'The actions that run when the machine starts or stops are part of no output.',
    );
}
