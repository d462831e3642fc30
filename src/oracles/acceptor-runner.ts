/**
 * Makes a function that judges whole words look like a system with outputs. One input more than the alphabet has, the
 * end mark, gives the verdict on the word before it. Each call of the function counts as a reset and the word's inputs.
 */
import { NONE } from '../automata/table.js';
import { textOf } from '../automata/text.js';
import { StateglassError } from '../errors.js';
import { type Routine, wait } from './routine.js';
import type { Answer, Request, RunnerSource } from './runner.js';
import { systemError } from './system-runner.js';

export type Accepts<I> = (word: I[]) => boolean | Promise<boolean>;

/** With `prefixes`, every input gives the verdict on the word so far; without, only the end mark has an output. */
export function acceptorRunners<I>(accepts: Accepts<I>, { prefixes }: { prefixes: boolean }): RunnerSource {
  if (typeof accepts !== 'function') {
    throw new StateglassError('INVALID_ARGUMENT', 'accepts must be a function from a word to a boolean.');
  }
  return ({ inputs, outputs: known, spend }) => {
    function* judge(numbers: number[]): Routine<boolean> {
      const shown = (): string => `[${inputs.decode(numbers).map(textOf).join(', ')}]`;
      let verdict: unknown;
      try {
        verdict = yield* wait(accepts(inputs.decode(numbers) as I[]));
      } catch (error) {
        throw systemError(error, `judge the word ${shown()}`);
      }
      if (typeof verdict === 'boolean') return verdict;
      throw new StateglassError(
        'INVALID_ARGUMENT',
        `accepts gave ${textOf(verdict)} for ${shown()}, not a boolean.`,
      );
    }

    return {
      *run({ word, expected, known: start }: Request): Routine<Answer> {
        const outputs: (boolean | null)[] = [];
        for (let i = start; i < word.length; i++) {
          const isEnd = word[i] === inputs.size;
          const judged = isEnd || prefixes ? word.slice(0, isEnd ? i : i + 1) : undefined;
          if (judged && !spend(1, judged.length)) break;
          const output = judged ? yield* judge(judged) : null;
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
