/** Keeps the run's current model in its journal, so that it can be shown with neither the system nor the run's options. */
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { ModelLine } from './format.js';

/** A line of fewer bytes is written at each new state or round. */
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
    const length = this.#last?.model.length ?? 0;
    const isOverdue = this.#bytesSince >= ANSWERS_PER_LINE * length;
    const isNewStage = this.#source.stage() !== this.#stage;
    const isDue = isNewStage ? isOverdue || length < SHORT_LINE : isOverdue && this.#source.isChanging();
    return isDue ? this.#line(false) : undefined;
  }

  /** A replay that was cut short knows less than the run that it repeats, and so leaves that run's model. */
  atEnd(finished: boolean): ModelLine | undefined {
    return this.#hasNewAnswers || (finished && this.#last) ? this.#line(finished) : undefined;
  }

  #line(finished: boolean): ModelLine | undefined {
    [this.#stage, this.#bytesSince] = [this.#source.stage(), 0];
    const model = deflateRawSync(this.#source.json()).toString('base64');
    if (model === this.#last?.model && finished === this.#last.finished) return undefined;
    return (this.#last = { output: null, finished, model });
  }
}

/** The model in the JSON format. Throws if the line is damaged, or if the text has more than `maxBytes`. */
export function jsonIn({ model }: ModelLine, maxBytes: number): string {
  return inflateRawSync(Buffer.from(model, 'base64'), { maxOutputLength: maxBytes }).toString();
}
