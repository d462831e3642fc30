/** Turns a small program with variables into the Mealy table of all the states that it can reach. */
import { Interner } from '../../src/automata/interner.js';
import { emptyTable, type Table } from '../../src/automata/table.js';

/** What an input does: it changes the variables in place, and gives the output. Nothing stands for `ok`. */
export type Handler<S> = (state: S) => string | number | void;

/** `guard` answers in place of an input's handler if it gives an output. Inputs are numbered in alphabetical order. */
export function program<S extends object>(
  initial: S,
  handlers: Record<string, Handler<S>>,
  guard?: (state: S, input: string) => string | number | false,
): Table {
  const inputs = Object.keys(handlers).sort();
  const [states, outputs] = [new Interner<string>(), new Interner<string>()];
  const [next, out]: [number[], number[]] = [[], []];
  states.intern(JSON.stringify(initial));
  for (const text of states.values) {
    for (const input of inputs) {
      const state = JSON.parse(text) as S;
      out.push(outputs.intern(String(guard?.(state, input) || (handlers[input]!(state) ?? 'ok'))));
      next.push(states.intern(JSON.stringify(state)));
    }
  }
  const table = emptyTable(states.values.length, inputs.length);
  table.next.set(next);
  table.out.set(out);
  return table;
}

/** A handler that only assigns. */
export function set<S extends object>(changes: Partial<NoInfer<S>>): Handler<S> {
  return (state) => void Object.assign(state, changes);
}

/** Assigns, and gives `output`. For use inside a handler. */
export function put<S extends object>(state: S, changes: Partial<S>, output: string | number = 'ok'): string {
  Object.assign(state, changes);
  return String(output);
}

/** The handlers `name0`, `name1` and so on. */
export function each<S>(
  name: string,
  count: number,
  handler: (index: number) => Handler<S>,
): Record<string, Handler<S>> {
  return Object.fromEntries(Array.from({ length: count }, (_, index) => [`${name}${index}`, handler(index)]));
}
