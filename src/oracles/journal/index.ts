/** Appends each answer to a file, and serves those that the file already has. */
import type { Alphabet } from '../../automata/alphabet.js';
import { Interner } from '../../automata/interner.js';
import type { Word } from '../../automata/table.js';
import { textOf } from '../../automata/text.js';
import { StateglassError } from '../../errors.js';
import type { PlacedIncident } from '../incidents.js';
import { portable } from '../portable.js';
import type { Answer, Clock, Cost, WorkerPool, Request, Runner, RunnerContext } from '../runner.js';
import { deferredRunner } from './deferred-runner.js';
import { LineFile } from './file.js';
import { type AnswerLine, END, type Header, type Line, type ModelLine } from './format.js';
import { ModelRecorder, type ModelSource } from './model-line.js';
import { headerOf, JournalReader, type JournalContext } from './read.js';

export interface JournalOptions {
  readonly of: Header['of'];
  readonly inputs: Alphabet<unknown>;
  readonly fingerprints?: ReadonlyMap<unknown, string> | undefined;
  readonly dropChanged?: boolean | undefined;
  readonly model: ModelSource;
}

export class Journal {
  /** What the file's answers were worth to this run. */
  readonly replayed: Cost = { resets: 0, inputs: 0 };
  readonly #file: LineFile;
  readonly #reader: JournalReader;
  readonly #models: ModelRecorder;
  /** By input, its number in the file. */
  readonly #inputs: number[] = [];
  readonly #outputs = new Interner<unknown>();
  /** By number in `#outputs`, the number in the file. */
  readonly #outputLines: number[] = [];
  #outputCount: number;
  /** Until the system is first asked, the run repeats the earlier ones. */
  #isReplaying: boolean;
  #isDetached = false;

  private constructor(file: LineFile, { of, inputs, fingerprints, dropChanged, model }: JournalOptions) {
    const terms: JournalContext = {
      of,
      inputs,
      fingerprints: inputs.symbols.map((input) => fingerprints?.get(input)),
    };
    const encoded = inputs.symbols.map((input) => portable(input, 'input'));
    const reader = (this.#reader = new JournalReader(file, terms));
    const changed = [...reader.latest].filter(([input, number]) => reader.inputs[number] !== input);
    if (changed.length > 0 && !dropChanged) {
      const names = changed.map(([input]) => `"${textOf(inputs.symbols[input])}"`).join(', ');
      const why =
        changed.length === reader.latest.size && changed.length > 1
          ? ' (or the reset, which they share)'
          : '';
      throw new StateglassError(
        'INVALID_FILE',
        `Since this journal was made, ${names}${why} ${changed.length > 1 ? 'have' : 'has'} changed. To drop the ` +
          'answers that rest on that and keep the others, add --drop-changed (in the library, dropChanged: true).',
        { place: { file: file.name } },
      );
    }
    this.#file = file;
    this.#models = new ModelRecorder(model, reader.modelLine);
    this.#isReplaying = !reader.archive.isEmpty;
    file.dropTail();
    if (!reader.hasHeader) file.append(headerOf(of));
    let count = reader.inputs.length;
    terms.fingerprints.forEach((fingerprint, input) => {
      const number = reader.latest.get(input);
      const stands = number !== undefined && reader.inputs[number] === input;
      if (!stands) this.#append({ input: encoded[input], fingerprint });
      this.#inputs.push(stands ? number : count++);
    });
    this.#inputs.push(END);
    reader.archive.values.forEach(
      (value, number) => (this.#outputLines[this.#outputs.intern(value)] = number),
    );
    this.#outputCount = reader.archive.values.length;
  }

  /** Locks the file, and makes it if there is none. `close` must follow. */
  static async open(name: string, options: JournalOptions): Promise<Journal> {
    const file = await LineFile.open(name);
    try {
      return new Journal(file, options);
    } catch (error) {
      await file.close();
      throw error;
    }
  }

  /** A replay does not wait for the system to start, and is not charged to the budget of seconds. */
  around({ runners, parallel, present }: WorkerPool): WorkerPool {
    return {
      parallel,
      runners: async (context, worker) => {
        const starting = Promise.resolve(runners(context, worker));
        if (this.#isReplaying) context.clock.pause();
        return this.#runner(this.#isReplaying ? deferredRunner(starting) : await starting, context, worker);
      },
      present: present && this.#scheduled(present),
    };
  }

  /** Whether the recorded runs began without the word that `probeOf` gives for so many inputs. */
  beganWithout(probeOf: (inputCount: number) => Word, inputCount: number): boolean {
    const { first, archive } = this.#reader;
    if (!first || archive.isEmpty) return false;
    return first.input !== probeOf(first.inputCount)[0] && !archive.hasRequest(probeOf(inputCount));
  }

  /** Whether an earlier run checked for unbounded growth when `asked` inputs had been asked; nothing if none decided. */
  pumpedAt(asked: number): boolean | undefined {
    return this.#reader.pumped.get(asked);
  }

  recordPump(asked: number, pumped: boolean): void {
    if (this.pumpedAt(asked) === pumped) return;
    this.#reader.pumped.set(asked, pumped);
    this.#append({ pumped, asked });
  }

  /** Those of this run and of the earlier ones. */
  get incidents(): PlacedIncident[] {
    return this.#reader.incidents.all;
  }

  recordIncident(incident: PlacedIncident): void {
    if (!this.#reader.incidents.add(incident)) return;
    const { code, subject, message, word } = incident;
    this.#append({ incident: code, subject, message, word: word?.map((input) => this.#inputs[input]!) });
  }

  /** Records the model that the run ends with. It is `finished` if testing has accepted it. */
  recordModel(finished: boolean): void {
    this.#appendModel(this.#models.atEnd(finished));
  }

  /** From now on every request goes to the system, and nothing is written, so a later replay is as this one was. */
  detach(): void {
    this.#isDetached = true;
  }

  /** Marks the answers to `word` as contradictory, so that a later run asks the system again. */
  invalidate(word: Word): void {
    this.#reader.archive.invalidate(word);
    this.#append({ disputed: word.map((input) => this.#inputs[input]!) });
  }

  close(): Promise<void> {
    return this.#file.close();
  }

  #runner(runner: Runner, { outputs, clock }: RunnerContext, worker: number): Runner {
    const replay = this.#replay.bind(this, clock, outputs.find.bind(outputs));
    const write = this.#writer(worker);
    /** Whether the last request reached the runner, so that its run is the one that the next may go on with. */
    let isInStep = false;
    return {
      *run(request) {
        const recorded = replay(request);
        const from = isInStep ? request.from : 0;
        isInStep = !recorded;
        if (recorded) return recorded;
        const answer = yield* runner.run({ ...request, from });
        if (answer.outputs.length > 0) write(request, answer);
        return answer;
      },
      end: () => runner.end(),
      close: () => runner.close(),
    };
  }

  #replay(clock: Clock, idOf: (value: unknown) => number | undefined, request: Request): Answer | undefined {
    const answer = this.#isDetached ? undefined : this.#reader.archive.answer(request, idOf);
    if (this.#isReplaying) {
      if (answer) clock.pause();
      else clock.restart();
    }
    if (!answer) this.#isReplaying = false;
    else {
      this.replayed.resets += request.from === 0 ? 1 : 0;
      this.replayed.inputs += Math.max(0, answer.start + answer.outputs.length - request.from);
    }
    return answer;
  }

  #writer(worker: number): (request: Request, answer: Answer) => void {
    let last: Word = [];
    return ({ word: asked, known, again }, { start, outputs }) => {
      const word = asked.slice(0, Math.max(known + 1, start + outputs.length));
      let kept = 0;
      while (kept < word.length && word[kept] === last[kept]) kept++;
      const inputs = word.slice(kept).map((input) => this.#inputs[input]!);
      const numbers = outputs.map((output) => this.#numberOf(output));
      const bytes = this.#append([
        worker,
        kept,
        inputs,
        start,
        numbers,
        known,
        again ? 1 : 0,
      ] satisfies AnswerLine);
      last = word;
      if (bytes > 0) this.#appendModel(this.#models.afterAnswer(bytes));
    };
  }

  #numberOf(output: unknown): number {
    const id = this.#outputs.intern(output);
    if (this.#outputLines[id] === undefined) this.#append({ output: portable(output, 'output') });
    return (this.#outputLines[id] ??= this.#outputCount++);
  }

  /** The number of workers steers the queries, so a replay must see the numbers that the run saw. */
  #scheduled(present: (asked: number) => number): (asked: number) => number {
    const { schedule } = this.#reader;
    let next = 0;
    let workers = 0;
    /** The number changes only between answers, for a replay cannot tell two moments with the same `asked` apart. */
    let seen = -1;
    return (asked) => {
      if (asked === seen) return workers;
      seen = asked;
      while (this.#isReplaying && (schedule[next]?.asked ?? Infinity) <= asked)
        workers = schedule[next++]!.workers;
      if ((!this.#isReplaying || workers === 0) && workers !== present(asked)) {
        this.#append({ workers: (workers = present(asked)), asked });
      }
      return workers;
    };
  }

  #appendModel(line: ModelLine | undefined): void {
    if (line && this.#append(line) > 0) this.#outputCount++;
  }

  /** Gives the number of bytes written. */
  #append(line: Line): number {
    return this.#isDetached ? 0 : this.#file.append(line);
  }
}
