/**
 * Finds the transition to blame for a counterexample, by Rivest and Schapire's binary search as Isberner carries it
 * over to visibly pushdown languages ("Foundations of active automata learning", 2015).
 *
 * The start of the word is replaced by the access words of the configuration that it leads to. With nothing replaced
 * the verdict is the true one, and with everything replaced it is the hypothesis's, so some one symbol flips it. That
 * is never a call, which leaves the replaced word as it is.
 */
import type { Context } from '../../automata/sevpa/contexts.js';
import type { SevpaTable } from '../../automata/sevpa/table.js';
import type { Word } from '../../automata/table.js';
import type { Task } from '../../oracles/query.js';
import { type Membership, within } from './membership.js';

/** In `context`, `word` (the access words and symbols of one transition) and the access word of `target` differ. */
export interface Breakpoint {
  readonly word: Word;
  readonly target: number;
  readonly context: Context;
}

interface Frame {
  readonly caller: number;
  readonly call: number;
  readonly below: Frame | undefined;
}

export function* findBreakpoint(
  counterexample: Word,
  hypothesis: SevpaTable,
  access: readonly Word[],
  membership: Membership,
): Task<Breakpoint> {
  const { locations, stacks } = trace(hypothesis, counterexample);
  const contextAt = (index: number): Context => {
    const parts: Word[] = [];
    for (let frame = stacks[index]; frame; frame = frame.below)
      parts.push([...access[frame.caller]!, frame.call]);
    return { prefix: parts.reverse().flat(), suffix: counterexample.slice(index) };
  };

  const truth = !hypothesis.accepting(locations.at(-1)!);
  let low = 0;
  let high = counterexample.length;
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    const verdict = yield* membership.accepts(within(contextAt(middle), access[locations[middle]!]!));
    if (verdict === truth) low = middle;
    else high = middle;
  }

  const symbol = counterexample[low]!;
  const popped = symbol < hypothesis.symbols.firstCall ? undefined : stacks[low];
  const opening = popped ? [...access[popped.caller]!, popped.call] : [];
  return {
    word: [...opening, ...access[locations[low]!]!, symbol],
    target: locations[high]!,
    context: contextAt(high),
  };
}

/** The configuration after each prefix of `word`. */
function trace(hypothesis: SevpaTable, word: Word): { locations: number[]; stacks: (Frame | undefined)[] } {
  const { firstCall, firstReturn } = hypothesis.symbols;
  const locations = [hypothesis.initial];
  const stacks: (Frame | undefined)[] = [undefined];
  for (const symbol of word) {
    const location = locations.at(-1)!;
    const top = stacks.at(-1);
    if (symbol < firstCall) {
      locations.push(hypothesis.internal(location, symbol));
      stacks.push(top);
    } else if (symbol < firstReturn) {
      locations.push(hypothesis.initial);
      stacks.push({ caller: location, call: symbol, below: top });
    } else {
      locations.push(hypothesis.nested(top!.caller, top!.call, location, symbol));
      stacks.push(top!.below);
    }
  }
  return { locations, stacks };
}
