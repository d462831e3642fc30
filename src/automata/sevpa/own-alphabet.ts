/**
 * AutomataLib's operations on 1-SEVPAs take an alphabet, and look only at words over it. Ours use the automaton's own.
 * JavaScript would drop such an argument in silence, and the result would have symbols that the caller ruled out.
 */
import { refuseArgument } from '../../errors.js';
import { CLASSES, type VisiblyPushdownAlphabet } from './alphabet.js';
import { SevpaLike } from './sevpa.js';

type GivenAlphabet = VisiblyPushdownAlphabet<unknown> | Iterable<unknown>;

/**
 * `operation`, but it refuses an alphabet among its arguments. The automaton's own changes nothing, so it is let
 * through as the last argument. The index and the list that `map` and `reduce` pass are no alphabet.
 */
export function overOwnAlphabet<Operation extends (...args: never[]) => unknown>(
  operation: Operation,
): Operation {
  const checked = (...args: unknown[]): unknown => {
    const [automaton] = args;
    const position = args.findIndex(isAlphabet);
    if (position > 0 && automaton instanceof SevpaLike) {
      if (position < args.length - 1 || !isOwn(args[position] as GivenAlphabet, automaton)) {
        refuseArgument(
          'An operation on a 1-SEVPA takes no alphabet: it uses all symbols of the automaton. Leave that argument out. ' +
            'To search among fewer symbols, use `sevpa.and(a, b)` with a `b` that has transitions only for those.',
        );
      }
      args.pop();
    }
    return operation(...(args as never[]));
  };
  return checked as unknown as Operation;
}

function isAlphabet(value: unknown): boolean {
  if (typeof value !== 'object' || value === null || value instanceof SevpaLike) return false;
  if (Array.isArray(value)) return !value.some((item) => item instanceof SevpaLike);
  const parts = [...CLASSES, 'inputs', 'symbols'].map((name): unknown => Reflect.get(value, name));
  return [value, ...parts].some(
    (part) => typeof part === 'object' && part !== null && Symbol.iterator in part,
  );
}

function isOwn(given: GivenAlphabet, { alphabet }: SevpaLike<unknown>): boolean {
  const isSame = (symbols: Iterable<unknown>, own: readonly unknown[]): boolean => {
    const numbers = new Set(Array.from(symbols, (symbol) => alphabet.find(symbol)));
    return numbers.size === own.length && own.every((symbol) => numbers.has(alphabet.find(symbol)));
  };
  return Symbol.iterator in given
    ? isSame(given, alphabet.symbols)
    : CLASSES.every((name) => isSame(given[name] ?? [], alphabet[name]));
}
