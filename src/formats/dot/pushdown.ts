/**
 * 1-SEVPAs in three dialects. A return names the location and the call that it pops: `r/(L0,c)` here and in LearnLib,
 * `r / ('q0', 'c')` in AALpy. AALpy's general pushdown automata have `c / push(X)` and `r / pop(X)` instead; such a one
 * is a 1-SEVPA if every call enters the initial state, for then X only stands for the callers that push it.
 */
import type { Listing } from '../model.js';
import { quote } from '../place.js';
import { unescape, unescapeList } from './escape.js';
import type { Edge, Node } from './graph.js';
import { linesOf } from './labels.js';
import type { Reading, Refuse } from './reading.js';
import { addTransition, type Diagram, type Placed } from './states.js';

const LEARNLIB_RETURN = /\/\((L\d+),(.*)/s;
const AALPY_RETURN = / \/ \('([^']*)', (.*)/s;
const STACK_ACTION = / \/ (push|pop)\((.*)/s;

/** The match of `pattern` in a label that ends in a closing bracket, up to that bracket. */
function ending(pattern: RegExp, label: string): RegExpExecArray | null {
  const text = label.trimEnd();
  return text.endsWith(')') ? pattern.exec(text.slice(0, -1)) : null;
}

/** A Mealy machine may have outputs such as `pop(x)` too, but no accepting state and no edge without an output. */
export function isPushdown({ states, edges }: Diagram): boolean {
  const has = (pattern: RegExp): boolean => edges.some(({ label = '' }) => ending(pattern, label));
  if (states.every(({ label = '' }) => /^L\d+$/.test(label)) && has(LEARNLIB_RETURN)) return true;
  const accepts = states.some(({ shape }) => shape === 'doublecircle');
  if (!accepts && edges.every(({ label = '' }) => label.includes('/'))) return false;
  return [LEARNLIB_RETURN, AALPY_RETURN, STACK_ACTION].some(has);
}

/** The first state, if a call enters it, for every call enters the initial state. */
export function calledState({ states, edges }: Diagram): Node | undefined {
  return edges.find(({ to, label = '' }) => to === states[0] && label.includes(' / push('))?.to;
}

export function readPushdown(
  { states, edges }: Diagram,
  initial: number,
  { stated, refuse }: Reading,
): Pick<Listing<string, string>, 'inputs' | 'alphabet'> & { transitions: Placed[] } {
  const numbers = new Map(states.map(({ id }, state) => [id, state]));
  const names = new Map([...numbers, ...states.map(({ id, label }, state) => [label ?? id, state] as const)]);
  const internal = new Set(unescapeList(stated.stateglass_internal));
  const calls = new Set(unescapeList(stated.stateglass_call));
  const returns = new Set(unescapeList(stated.stateglass_return));
  const transitions: Placed[] = [];
  const stack = new StackSymbols(refuse);

  for (const edge of edges) {
    const step = { from: numbers.get(edge.from.id)!, to: numbers.get(edge.to.id)!, offset: edge.offset };
    const lines = linesOf(edge);
    if (lines.length === 0) refuse('This edge has no label, so its input is unknown.', edge);
    for (const line of lines) {
      const action = ending(STACK_ACTION, line);
      const match = action ?? ending(LEARNLIB_RETURN, line) ?? ending(AALPY_RETURN, line);
      const input = unescape(line.slice(0, match?.index));
      (match === null ? internal : action?.[1] === 'push' ? calls : returns).add(input);
      if (match === null) addTransition(transitions, { ...step, input }, refuse);
      else if (action?.[1] === 'pop') stack.pop(action[2]!, { ...step, input });
      else if (action) {
        if (step.to !== initial) {
          refuse(
            'This call does not enter the initial state, so the pushdown automaton is no 1-SEVPA.',
            edge,
          );
        }
        stack.push(action[2]!, step.from, input, edge);
      } else {
        const state =
          names.get(match[1]!) ?? refuse(`This return pops ${quote(match[1]!)}, which is no state.`, edge);
        const call = unescape(match[0].startsWith(' ') ? match[2]!.replace(/^'(.*)'$/s, '$1') : match[2]!);
        calls.add(call);
        addTransition(transitions, { ...step, input, pops: { state, call } }, refuse);
      }
    }
  }
  stack.addReturns(transitions);
  const alphabet = { internal: [...internal], call: [...calls], return: [...returns] };
  return { inputs: Object.values(alphabet).flat(), alphabet, transitions };
}

/** Turns pushes and pops of named symbols into returns that pop a location and a call. */
class StackSymbols {
  readonly #pushed = new Map<string, string>();
  readonly #callers = new Map<string, { state: number; call: string }[]>();
  readonly #pops: [symbol: string, transition: Placed][] = [];
  readonly #refuse: Refuse;

  constructor(refuse: Refuse) {
    this.#refuse = refuse;
  }

  push(symbol: string, state: number, call: string, edge: Edge): void {
    const key = `${state} ${call}`;
    if ((this.#pushed.get(key) ?? symbol) !== symbol) {
      this.#refuse(`The model is not deterministic: here ${quote(call)} pushes two different symbols.`, edge);
    }
    this.#pushed.set(key, symbol);
    if (!this.#callers.has(symbol)) this.#callers.set(symbol, []);
    this.#callers.get(symbol)!.push({ state, call });
  }

  pop(symbol: string, transition: Placed): void {
    this.#pops.push([symbol, transition]);
  }

  addReturns(transitions: Placed[]): void {
    for (const [symbol, transition] of this.#pops) {
      for (const pops of this.#callers.get(symbol) ?? [])
        addTransition(transitions, { ...transition, pops }, this.#refuse);
    }
  }
}
