/** Keeps the run's current model in its journal, so that it can be shown with neither the system nor the run's options. */
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Caveat } from '../../caveat.js';
import type { ModelLine } from './format.js';

/** So many bytes of answers, about ten queries, lie at least between two lines. */
const LEAST_GAP = 256;
/** After that gap, a line of fewer bytes is written at each new state or round. */
const SHORT_LINE = 2000;
/** Else a line waits for answers of so many times its own length, which bounds its share of the file and of the time. */
const ANSWERS_PER_LINE = 4;

export interface ModelSource {
  /** A text that is cheap to make, and changes with each new state or round. */
  stage(): string;
  /** Whether the model may change within this stage. */
  isChanging(): boolean;
  /** The model in the JSON format. */
  json(): string;
  caveats(finished: boolean): readonly Caveat[];
}

export class ModelRecorder {
  readonly #source: ModelSource;
  #last: ModelLine | undefined;
  #stage: string | undefined;
  #bytesSince = 0;
  #hasNewAnswers = false;

  /** `last` is the latest line that the file has. */
  constructor(source: ModelSource, last: ModelLine | undefined) {
    this.#source = source;
    this.#last = last;
  }

  /** The line that is due after an answer of so many bytes, if any. */
  afterAnswer(bytes: number): ModelLine | undefined {
    this.#hasNewAnswers = true;
    this.#bytesSince += bytes;
    if (this.#bytesSince < LEAST_GAP) return undefined;
    const length = this.#last?.model.length ?? 0;
    const isOverdue = this.#bytesSince >= ANSWERS_PER_LINE * length;
    const isNewStage = this.#source.stage() !== this.#stage;
    const isDue = isNewStage ? isOverdue || length < SHORT_LINE : isOverdue && this.#source.isChanging();
    return isDue ? this.#line(false) : undefined;
  }

  /** A replay that was cut short knows less than the run that it repeats, and so leaves that run's model. */
  atEnd(finished: boolean): ModelLine | undefined {
    if (!this.#hasNewAnswers && !(finished && this.#last)) return undefined;
    return this.#line(finished, this.#source.caveats(finished));
  }

  #line(finished: boolean, found: readonly Caveat[] = []): ModelLine | undefined {
    [this.#stage, this.#bytesSince] = [this.#source.stage(), 0];
    const model = deflateRawSync(this.#source.json()).toString('base64');
    const caveats = found.map(({ code, message }) => ({ code, message }));
    const line = { output: null, finished, model, ...(caveats.length > 0 && { caveats }) };
    return this.#last && gistOf(line) === gistOf(this.#last) ? undefined : (this.#last = line);
  }
}

/** A replay words some caveats differently, which is no reason for a new line. */
function gistOf({ finished, model, caveats = [] }: ModelLine): string {
  return [finished, model, ...caveats.map(({ code }) => code)].join();
}

/** The model in the JSON format. Throws if the line is damaged, or if the text has more than `maxBytes`. */
export function jsonIn({ model }: ModelLine, maxBytes: number): string {
  return inflateRawSync(Buffer.from(model, 'base64'), { maxOutputLength: maxBytes }).toString();
}
