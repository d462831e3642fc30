/** What a journal says of itself. It is read without the lock, and a line that is still being written is passed over. */
import { decodeValue } from '../../automata/values.js';
import { LineFile } from './file.js';
import { type Header, isAnswer, type ModelLine } from './format.js';
import { jsonIn } from './model-line.js';
import { damaged, parseHeader, readLines } from './read.js';

const MODEL_BYTES = 256 * 2 ** 20;

export interface Summary {
  readonly of: Header['of'];
  /** Each input that any run had, in order, with its latest fingerprint. */
  readonly fingerprints: ReadonlyMap<unknown, string>;
  readonly hasAnswers: boolean;
  readonly latest: (ModelLine & { readonly json: string }) | undefined;
}

/** Nothing if `name` is no journal. */
export async function summaryOf(name: string): Promise<Summary | undefined> {
  const file = LineFile.openToRead(name);
  try {
    const header = file && parseHeader(file.head());
    if (!header) return undefined;
    const inputs = new Map<string, [input: unknown, fingerprint: string]>();
    let hasAnswers = false;
    let last: [line: ModelLine, number: number] | undefined;
    readLines(file, header.of, (line, number) => {
      if (isAnswer(line)) hasAnswers = true;
      else if ('model' in line) last = [line, number];
      else if ('input' in line)
        inputs.set(JSON.stringify(line.input), [decodeValue(line.input), line.fingerprint!]);
    });
    try {
      const latest = last && { ...last[0], json: jsonIn(last[0], MODEL_BYTES) };
      return { of: header.of, fingerprints: new Map(inputs.values()), hasAnswers, latest };
    } catch (error) {
      throw damaged(name, last![1], error);
    }
  } finally {
    await file?.close();
  }
}
