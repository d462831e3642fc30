/** Reads a journal in the terms of the present run: its inputs may be more, fewer or in another order. */
import type { Alphabet } from '../../automata/alphabet.js';
import { NONE } from '../../automata/table.js';
import { decodeValue } from '../../automata/values.js';
import { messageOf, StateglassError } from '../../errors.js';
import { IncidentLog } from '../incidents.js';
import { Archive } from './archive.js';
import type { LineFile } from './file.js';
import {
  type AnswerLine,
  END,
  type Header,
  type IncidentLine,
  isAnswer,
  type Line,
  type ModelLine,
  VERSION,
  type WorkersLine,
} from './format.js';

const KINDS = { system: 'a system with outputs', dfa: 'a regular language', sevpa: 'a nested language' };

export interface JournalContext {
  readonly of: Header['of'];
  readonly inputs: Alphabet<unknown>;
  /** By input. */
  readonly fingerprints: readonly (string | undefined)[];
}

export class JournalReader {
  readonly archive: Archive;
  readonly incidents = new IncidentLog();
  readonly schedule: WorkersLine[] = [];
  /** By the journal's number, the input of the present run; NONE if that has no such input, or it has changed. */
  readonly inputs: number[] = [];
  /** By input of the present run, the journal's latest number for it. */
  readonly latest = new Map<number, number>();
  /** By the number of inputs asked, whether the check for unbounded growth ran then. */
  readonly pumped = new Map<number, boolean>();
  /** The journal's number for the first input that was ever asked, and how many inputs that run had. */
  first: { input: number; inputCount: number } | undefined;
  /** The latest one. */
  modelLine: ModelLine | undefined;
  readonly hasHeader: boolean;
  readonly #terms: JournalContext;
  /** By worker, the word of its last line. */
  readonly #words = new Map<number, number[]>();

  constructor(file: LineFile, terms: JournalContext) {
    this.#terms = terms;
    this.archive = new Archive(terms.inputs.size + 1);
    this.hasHeader = readLines(file, terms.of, (line) => this.#take(line));
  }

  #take(line: Line): void {
    if ('model' in line && typeof line.model === 'string') this.modelLine = line;
    if (isAnswer(line)) this.#answer(line);
    else if ('output' in line) this.archive.values.push(decodeValue(line.output));
    else if ('disputed' in line) this.archive.invalidate(this.#word(line.disputed));
    else if ('incident' in line) this.#incident(line);
    else if ('pumped' in line) {
      demand(isCount(line.asked) && typeof line.pumped === 'boolean');
      this.pumped.set(line.asked, line.pumped);
    } else if ('workers' in line) {
      demand(isCount(line.asked) && isCount(line.workers) && line.workers > 0);
      while ((this.schedule.at(-1)?.asked ?? -1) >= line.asked) this.schedule.pop();
      this.schedule.push(line);
    } else {
      demand('input' in line);
      const input = this.#terms.inputs.find(decodeValue(line.input));
      if (input !== undefined) this.latest.set(input, this.inputs.length);
      this.inputs.push(
        input !== undefined && this.#terms.fingerprints[input] === line.fingerprint ? input : NONE,
      );
    }
  }

  #answer([worker, kept, inputs, start, outputs, known, again]: AnswerLine): void {
    const before = this.#words.get(worker) ?? [];
    const word = [...before.slice(0, kept), ...this.#word(inputs)];
    demand([worker, kept, start, known].every(isCount) && kept <= before.length);
    demand(
      start <= known && known < word.length && outputs.length > 0 && start + outputs.length <= word.length,
    );
    demand(outputs.every((output) => isCount(output) && output < this.archive.values.length));
    this.first ??= { input: inputs[0]!, inputCount: this.inputs.length };
    this.#words.set(worker, word);
    this.archive.add({ word, start, outputs, known, again: again === 1 });
  }

  #incident({ incident: code, subject, message, word: numbers }: IncidentLine): void {
    demand([code, subject, message].every((text) => typeof text === 'string') && !numbers?.includes(END));
    const word = numbers && this.#word(numbers);
    // When the reset changes, so does every input.
    const stands = !word?.includes(NONE) && this.inputs.some((input) => input !== NONE);
    if (stands) this.incidents.add({ code, subject, message, word });
  }

  #word(numbers: readonly number[]): number[] {
    demand(numbers.every((number) => number === END || (isCount(number) && number < this.inputs.length)));
    return numbers.map((number) => (number === END ? this.#terms.inputs.size : this.inputs[number]!));
  }
}

/** Checks the header, and gives `take` each further line with its number. Says whether there was a header. */
export function readLines(
  file: LineFile,
  of: Header['of'],
  take: (line: Line, number: number) => void,
): boolean {
  let number = 0;
  for (const text of file.lines()) {
    if (++number === 1) checkHeader(parseHeader(text), of, file.name);
    else if (text.trim() !== '') {
      try {
        take(JSON.parse(text) as Line, number);
      } catch (error) {
        throw damaged(file.name, number, error);
      }
    }
  }
  if (number === 0 && !JSON.stringify(headerOf(of)).startsWith(file.tail))
    checkHeader(undefined, of, file.name);
  return number > 0;
}

export function damaged(file: string, line: number, cause: unknown): StateglassError {
  const mend = 'Delete this line and all after it to keep the answers before it.';
  const message = `The journal is damaged here (${messageOf(cause)}). ${mend}`;
  return new StateglassError('INVALID_FILE', message, { place: { file, line } });
}

/** Nothing if `text` is not the first line of a journal. */
export function parseHeader(text: string): Header | undefined {
  try {
    const header = JSON.parse(text.trim()) as Header | null;
    return header?.stateglass === 'journal' ? header : undefined;
  } catch {
    return undefined;
  }
}

function checkHeader(header: Header | undefined, of: Header['of'], file: string): void {
  const refuse = (message: string): never => {
    throw new StateglassError('INVALID_FILE', message, { place: { file } });
  };
  if (!header) return refuse('This file is not a journal, so it is left alone. Name a new one.');
  if (header.version !== VERSION)
    refuse(`This journal has version ${header.version}, and this Stateglass reads ${VERSION}. Upgrade it.`);
  if (header.of !== of) refuse(`This journal is not of ${KINDS[of]}. Name a new one.`);
}

export function headerOf(of: Header['of']): Header {
  return { stateglass: 'journal', version: VERSION, of };
}

function isCount(value: number): boolean {
  return Number.isSafeInteger(value) && value >= 0;
}

function demand(holds: boolean): void {
  if (!holds) throw new Error('the line makes no sense');
}
