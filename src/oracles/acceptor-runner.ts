/**
 * Makes a function that judges whole words look like a system with outputs. One input more than the alphabet has, the
 * end mark, gives the verdict on the word before it. Each call of the function counts as a reset and the word's inputs.
 */
import { NONE, type Word } from '../automata/table.js';
import { textOf } from '../automata/text.js';
import { StateglassError } from '../errors.js';
import { drive, type Routine, wait } from './routine.js';
import { RunError } from './run-error.js';
import type { Answer, Request, RunnerSource } from './runner.js';
import { systemError } from './system-runner.js';

export type Accepts<I> = (word: I[]) => boolean | Promise<boolean>;

/** With `prefixes`, every input gives the verdict on the word so far; without, only the end mark has an output. */
export function acceptorRunners<I>(accepts: Accepts<I>, { prefixes }: { prefixes: boolean }): RunnerSource {
  if (typeof accepts !== 'function') {
    throw new StateglassError('INVALID_ARGUMENT', 'accepts must be a function from a word to a boolean.');
  }
  /** The calls that workers have made for their latest requests, whose verdicts may not be in the tree yet. */
  const recent = new Map<string, boolean | Promise<boolean>>();
  let workers = 0;
  return ({ inputs, outputs: known, spend }) => {
    const mine: string[] = [];
    let previous: Word = [];
    workers++;

    /** Nothing if the budget does not cover the call. */
    function* verdictOn(word: number[], again = false): Routine<boolean | undefined> {
      const key = workers > 1 && !again ? word.join() : undefined;
      if (key !== undefined && recent.has(key)) return yield* wait(recent.get(key));
      if (!spend(1, word.length)) return undefined;
      const verdict = drive(judge(word));
      if (key !== undefined) {
        recent.set(key, verdict);
        mine.push(key);
      }
      return yield* wait(verdict);
    }

    function* judge(numbers: number[]): Routine<boolean> {
      const shown = (): string => `[${inputs.decode(numbers).map(textOf).join(', ')}]`;
      const word = [...numbers, inputs.size];
      let verdict: unknown;
      try {
        verdict = yield* wait(accepts(inputs.decode(numbers) as I[]));
      } catch (error) {
        throw new RunError(systemError(error, 'judge a word'), { phase: 'step', word, previous }, inputs);
      }
      previous = word;
      if (typeof verdict === 'boolean') return verdict;
      throw new StateglassError(
        'INVALID_ARGUMENT',
        `accepts gave ${textOf(verdict)} for ${shown()}, not a boolean.`,
      );
    }

    return {
      *run({ word, expected, known: start, again }: Request): Routine<Answer> {
        for (const key of mine.splice(0)) recent.delete(key);
        const outputs: (boolean | null)[] = [];
        for (let i = start; i < word.length; i++) {
          const isEnd = word[i] === inputs.size;
          const judged = isEnd || prefixes ? word.slice(0, isEnd ? i : i + 1) : undefined;
          const output = judged ? yield* verdictOn(judged, again) : null;
          if (output === undefined) break;
          outputs.push(output);
          if (expected[i] !== NONE && expected[i] !== known.find(output)) break;
        }
        return { start, outputs };
      },
      *end() {},
      *close() {},
    };
  };
}
