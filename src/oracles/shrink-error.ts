/**
 * Finds a short word that makes a system throw the error that has just ended a run. A throw may cost the relaunch of a
 * program, so the shortest candidates come first: few of them throw, and one that does is close to the end.
 */
import { accessTree, wordTo } from '../automata/access.js';
import type { Alphabet } from '../automata/alphabet.js';
import { NONE, type Table, type Word } from '../automata/table.js';
import type { Oracle } from './oracle.js';
import { sample } from './rerun.js';
import { RunError, runText } from './run-error.js';
import { shortcuts, withoutBlocks } from './shorter-words.js';

const MOST_RUNS = 1000;
const MOST_THROWS = 20;
const MOST_MS = 20_000;
/** In a word up to this long, every segment is left out in turn. */
const SHORT_WORD = 24;

/**
 * What to report in place of `error`, which ended a plan of `oracle`. It never rejects, and afterwards the oracle can
 * only be closed. `model` is the best guess at the system, and may be partial or wrong.
 */
export async function shrinkError(
  error: unknown,
  oracle: Oracle,
  inputs: Alphabet<unknown>,
  model: Table | undefined,
): Promise<unknown> {
  if (!(error instanceof RunError) || !isWorthShrinking(error)) return error;
  const search = new ErrorSearch(error, oracle, inputs, model);
  const limit = setTimeout(() => oracle.halt(), MOST_MS);
  await search.run().catch(() => {}); // whatever cuts it short, its best result stands
  clearTimeout(limit);
  return search.result;
}

function isWorthShrinking({ code, run: { phase, word, previous, isSlow } }: RunError): boolean {
  if (isSlow || code === 'SYSTEM_UNREACHABLE' || code === 'MISSING_DEPENDENCY') return false;
  return (phase === 'step' || phase === 'cleanup') && word.length > (previous.length > 0 ? 0 : 1);
}

/** Errors count as the same if their codes and first lines agree, apart from numbers and ids. */
function symptomOf({ code, reason }: RunError): string {
  return `${code} ${reason.message.split('\n')[0]!.replace(/[\w-]+/g, (part) => (/\d/.test(part) ? '0' : part))}`;
}

class ErrorSearch {
  /** Updated as the search goes on. */
  result: RunError;
  readonly #original: RunError;
  readonly #oracle: Oracle;
  readonly #inputs: Alphabet<unknown>;
  readonly #model: Table | undefined;
  readonly #isAcceptor: boolean;
  readonly #tried = new Set<string>();
  #throws = 0;

  constructor(error: RunError, oracle: Oracle, inputs: Alphabet<unknown>, model: Table | undefined) {
    this.result = this.#original = error;
    this.#oracle = oracle;
    this.#inputs = inputs;
    this.#model = model;
    this.#isAcceptor = error.run.word.at(-1) === inputs.size;
  }

  async run(): Promise<void> {
    const original = this.#original;
    await this.#oracle.drain().catch(() => {});
    const again = await this.#try(original.run.word);
    if (await this.#staysBroken()) return;
    if (!again || !this.#isSame(again)) {
      const cause = 'so it depends on chance, on timing, or on what earlier runs left behind';
      return this.#conclude(
        original,
        `A second run of the word did not bring the error back, ${cause}. The word`,
      );
    }
    for (let best: RunError | undefined = again; best; best = await this.#shorter(best.run.word))
      this.#conclude(best, 'The shortest word found that causes it');
    if (this.result.run.word.length < original.run.word.length) await this.#staysBroken();
  }

  #conclude({ reason, run }: RunError, label: string): void {
    this.result = new RunError(reason, run, this.#inputs, `${label}: ${runText(this.#inputs, run.word)}`);
  }

  /** Runs words that have worked before. If they fail too, a shorter word that throws proves nothing. */
  async #staysBroken(): Promise<boolean> {
    const { word, previous, phase } = this.#original.run;
    const prefix = phase === 'step' && !this.#isAcceptor ? word.slice(0, -1) : [];
    const withLastInput = [...this.#fromEachState(word)].find((one) => this.#hasWorked(one)) ?? [];
    for (const control of [previous.length > 0 ? previous : prefix, withLastInput]) {
      const error = control.length > 0 ? await this.#try(control) : undefined;
      // The clean-up after a part of a run has never been seen to work.
      if (!error || (error.run.phase === 'cleanup' && control !== previous)) continue;
      const finding =
        'Words that had worked then failed too, so the system stays broken, or fails by chance.';
      this.#conclude(this.#original, `${finding} It first failed on the word`);
      return true;
    }
    return false;
  }

  async #shorter(word: Word): Promise<RunError | undefined> {
    for (const candidate of this.#candidates(word)) {
      if (this.#tried.size >= MOST_RUNS || this.#throws >= MOST_THROWS) break;
      if (candidate.length >= word.length || this.#hasWorked(candidate) || this.#tried.has(candidate.join()))
        continue;
      const error = await this.#try(candidate);
      if (error && this.#isSame(error)) return error;
      if (error?.run.isSlow || error?.code === 'SYSTEM_UNREACHABLE') break;
    }
    return undefined;
  }

  /** All keep the last input, which for an acceptor is the end mark. */
  *#candidates(word: Word): Generator<Word> {
    const model = this.#model;
    const byLength = (words: Iterable<Word>): Word[] => [...words].sort((a, b) => a.length - b.length);
    yield word.slice(-1);
    if (model) yield* byLength(shortcuts(model, accessTree(model), word));
    for (let length = 2; length < word.length; length *= 2) yield word.slice(-length);
    const without = (input: number): Word =>
      word.filter((one, at) => one !== input || at === word.length - 1);
    yield* byLength([...new Set(word)].map(without));
    if (word.length > SHORT_WORD) yield* withoutBlocks(word);
    for (let size = word.length > SHORT_WORD ? 0 : word.length - 1; size > 0; size--)
      for (let from = 0; from + size < word.length; from++) yield word.toSpliced(from, size);
    yield* this.#fromEachState(word);
    // The last input of a run whose clean-up fails need not be the cause.
    if (this.#original.run.phase === 'cleanup' && word.length > 1) yield word.slice(0, -1);
  }

  /** The last input of `word` after the shortest way to each state, nearest first. */
  *#fromEachState(word: Word): Generator<Word> {
    if (!this.#model) return;
    const tree = accessTree(this.#model);
    for (const state of tree.order) yield [...wordTo(tree, state), ...word.slice(this.#isAcceptor ? -2 : -1)];
  }

  #hasWorked(word: Word): boolean {
    return this.#original.run.phase === 'step' && this.#oracle.tree.find(word) !== NONE;
  }

  #isSame(error: RunError): boolean {
    return error.run.word.length > 0 && symptomOf(error) === symptomOf(this.#original);
  }

  /** The error of a new run of `word`, if it has one. An acceptor is not asked about the prefixes. */
  async #try(word: Word): Promise<RunError | undefined> {
    this.#tried.add(word.join());
    try {
      await this.#oracle.run(sample(word, { sent: this.#isAcceptor ? word.length - 1 : 0 }));
      return undefined;
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      this.#throws++;
      await this.#oracle.drain().catch(() => {});
      return error;
    }
  }
}
