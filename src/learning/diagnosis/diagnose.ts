/** Finds out why a system gave two answers to one word, and how short a word shows it. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { Alphabet } from '../../automata/alphabet.js';
import type { Word } from '../../automata/table.js';
import { StateglassError } from '../../errors.js';
import type { Oracle } from '../../oracles/oracle.js';
import {
  contradiction,
  type InconsistencyError,
  outputText,
  wordText,
} from '../../oracles/voting/inconsistency.js';
import {
  countsUp,
  differInTime,
  differInValues,
  holdsTime,
  shareTemplate,
  looksLikeTimeout,
} from './output-heuristics.js';
import { DiagnosticProbes, type Leak, type Pair } from './probes.js';

/** How many runs in a row show how a word varies. */
const SERIES = 8;
/** Long enough for a clock that shows seconds. */
const TICK_MS = 1050;

const RESET = 'Make the reset undo everything that an input can change.';
const AUTO = 'In a project, "output: auto" leaves out ids, times and counts.';
const ADVICE = {
  time: `Likely cause: a time in an output. Leave it out of the output. ${AUTO}`,
  id: `Likely cause: an id or another fresh value in an output, for it is new in every run. Leave it out of the output. ${AUTO}`,
  counting: `Likely cause: a reset that leaks state, for the output grows from run to run. ${RESET} If what grows is an id, leave it out of the output.`,
  timeout:
    'Likely cause: a timeout that is too short, for the system answers only some of the time. Wait longer for its answer.',
  chance:
    'Likely cause: a race, a timeout that is too short, or chance in the system. Wait until it has settled before reading an output. If one answer is rare, raise repeats.',
  changed: `Likely cause: a reset that leaks state, for the first answer has not come back. ${RESET} Or else the system itself has changed`,
  shared:
    'Likely cause: the workers disturb each other, for alone the word always ends the same. Give each its own copy of the system or of its data (a project has "start" and ${worker} for that), or use one worker.',
  copies:
    'Likely cause: the copies of the system differ. Leave the port and the number of the worker out of the outputs.',
};

export interface Finding {
  readonly word: Word;
  readonly answers: Pair;
  readonly advice: string;
}

export class Diagnosis {
  readonly #oracle: Oracle;
  readonly #inputs: Alphabet<unknown>;
  readonly #probes: DiagnosticProbes;

  constructor(oracle: Oracle, inputs: Alphabet<unknown>) {
    this.#oracle = oracle;
    this.#inputs = inputs;
    this.#probes = new DiagnosticProbes(oracle);
  }

  /** The error that ends the run. */
  async explain(inconsistency: InconsistencyError, hasJournal: boolean): Promise<StateglassError> {
    let finding: Finding | undefined;
    try {
      finding = (await this.#time(inconsistency)) ?? (await this.#alone(inconsistency));
    } catch {
      return inconsistency; // the system broke or the budget ran out; the contradiction is still the error to report
    }
    const since = hasJournal ? ' since the journal was begun: then start a new journal.' : '.';
    const { word, answers, advice } = finding ?? { ...inconsistency, advice: ADVICE.changed + since };
    return new StateglassError(
      'SYSTEM_INCONSISTENT',
      `${contradiction(this.#inputs, word, answers)}\n${advice}`,
    );
  }

  /** Looks for a run that changes how `word` ends in the next. */
  async findLeak(word: Word, previous: Word = []): Promise<Leak | undefined> {
    const singles = this.#inputs.symbols.map((_, input) => [input]);
    return this.#probes.findLeak(word, [word.slice(-1), previous, ...singles, word]);
  }

  async #time({ word, answers }: InconsistencyError): Promise<Finding | undefined> {
    if (!differInTime(answers)) return undefined;
    const probes = this.#probes;
    const [short] = await probes.shorten(
      word,
      true,
      async (part) => holdsTime(await probes.end(part)) || undefined,
    );
    const first = await probes.end(short);
    await sleep(TICK_MS);
    const second = await probes.end(short);
    return {
      ...(probes.same(first, second) ? { word, answers } : { word: short, answers: [first, second] }),
      advice: ADVICE.time,
    };
  }

  /** Starts from what the word does when it is run over and over, with nothing else going on. */
  async #alone(inconsistency: InconsistencyError): Promise<Finding | undefined> {
    const probes = this.#probes;
    const { word, answers } = inconsistency;
    const series = (await probes.series(word, SERIES + 1)).slice(1);
    const kinds = probes.distinct(series);
    if (kinds.length === SERIES) return this.#fresh(word, series);
    const leak = await this.findLeak(word, inconsistency.findings.previous);
    if (leak) return this.#leak(leak);
    if (kinds.length === 1) {
      const together =
        this.#oracle.workerCount > 1 ? await this.#together(inconsistency, kinds[0]) : undefined;
      if (together || !probes.same(kinds[0], answers[0])) return together;
    } else if (
      series.every((output, i) => probes.same(output, series[i % kinds.length])) &&
      kinds.length <= SERIES / 2
    ) {
      const advice = `Likely cause: a reset that leaks state, for the answers take turns from run to run. ${RESET}`;
      return { word, answers: [kinds[0], kinds[1]], advice };
    }
    const [short, shown] = await probes.shorten(word, answers, async (part): Promise<Pair | undefined> => {
      const [first, ...others] = probes.distinct(await probes.series(part, SERIES));
      return others.length > 0 ? [first, others[0]] : undefined;
    });
    const hint = differInValues(shown) ? ` If those fields do not matter, leave them out. ${AUTO}` : '';
    const isSilent = shown.filter(looksLikeTimeout).length === 1;
    return { word: short, answers: shown, advice: isSilent ? ADVICE.timeout : ADVICE.chance + hint };
  }

  async #fresh(word: Word, series: unknown[]): Promise<Finding> {
    const probes = this.#probes;
    const [short, shown] = await probes.shorten(word, series, async (part) => {
      const outputs = await probes.series(part, 3);
      return probes.distinct(outputs).length === outputs.length ? outputs : undefined;
    });
    const answers = [shown[0], shown[1]] as const;
    // In a field of a body, a number that counts up is more often an id than a leak.
    if (differInValues(answers))
      return {
        word: short,
        answers,
        advice: `${ADVICE.id} If it should be the same in each run, the reset leaks state.`,
      };
    const advice = countsUp(series) ? ADVICE.counting : shareTemplate(series) ? ADVICE.id : ADVICE.chance;
    return { word: short, answers, advice };
  }

  async #leak(found: Leak): Promise<Finding> {
    const probes = this.#probes;
    const [word, { previous, answers }] = await probes.shorten(found.word, found, (part) =>
      probes.confirmLeak(part, found.previous),
    );
    const after = (i: 0 | 1): string =>
      `${outputText(answers[i])} after a run of ${wordText(this.#inputs, previous[i])}`;
    return {
      word,
      answers,
      advice: `Likely cause: a reset that leaks state. The word gives ${after(0)}, and ${after(1)}. ${RESET}`,
    };
  }

  /** On worker 0 alone, the word always ends in `alone`. */
  async #together({ word, answers }: InconsistencyError, alone: unknown): Promise<Finding | undefined> {
    const probes = this.#probes;
    const there = probes.distinct(await probes.series(word, 3, 1));
    if (there.length === 1 && !probes.same(there[0], alone))
      return { word, answers: [alone, there[0]], advice: ADVICE.copies };
    const shows = async (part: Word): Promise<Pair | undefined> => {
      const pair = [await probes.end(part), (await probes.disturbed(part)).at(-1)] as const;
      return probes.same(...pair) ? undefined : pair;
    };
    const shown = await shows(word);
    if (!shown) return probes.same(alone, answers[0]) ? { word, answers, advice: ADVICE.shared } : undefined;
    const [short, pair] = await probes.shorten(word, shown, shows);
    return { word: short, answers: pair, advice: ADVICE.shared };
  }
}
