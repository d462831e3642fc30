/** A locked file of lines. A line counts once its line break is written; what follows the last is a torn write. */
import {
  closeSync,
  fdatasyncSync,
  fstatSync,
  ftruncateSync,
  openSync,
  readSync,
  statSync,
  writeSync,
} from 'node:fs';
import { StateglassError } from '../../errors.js';
import { fileError } from '../../file-error.js';
import { lockJournal } from './lock.js';

const CHUNK = 1 << 20;
const LONGEST_HEAD = 1024;
const NEWLINE = 0x0a;
/** A killed process loses no line. A machine that loses power may lose those of this many milliseconds. */
const SYNC_MS = 5000;

export class LineFile {
  readonly name: string;
  /** What follows the last line break, once `lines` has run out. */
  tail = '';
  readonly #descriptor: number;
  #unlock: (() => Promise<void>) | undefined;
  /** Where the last whole line ends. */
  #end = 0;
  #synced = performance.now();
  /** Nothing may follow a write that failed, or it would join a torn line. */
  #broken: StateglassError | undefined;

  private constructor(name: string, flags: 'a+' | 'r') {
    this.name = name;
    this.#descriptor = this.#attempt(flags === 'r' ? 'read' : 'written', () => openSync(name, flags));
  }

  /** Takes no lock. Nothing if `name` is no ordinary file: what is read from a pipe is gone. */
  static openToRead(name: string): LineFile | undefined {
    try {
      return statSync(name).isFile() ? new LineFile(name, 'r') : undefined;
    } catch {
      return undefined;
    }
  }

  static async open(name: string): Promise<LineFile> {
    const file = new LineFile(name, 'a+');
    const refusal = (message: string): StateglassError =>
      new StateglassError('FILE_ACCESS', message, { place: { file: name } });
    try {
      if (!fstatSync(file.#descriptor).isFile()) throw refusal('A journal must be an ordinary file.');
      file.#unlock = await lockJournal(name, () => {
        file.#broken = refusal('The lock on the journal was lost. Run the same command again to resume.');
      });
    } catch (error) {
      await file.close();
      throw error;
    }
    return file;
  }

  /** The first line, if it is short. */
  head(): string {
    const chunk = Buffer.alloc(LONGEST_HEAD);
    const size = this.#attempt('read', () => readSync(this.#descriptor, chunk, 0, chunk.length, 0));
    return chunk.toString('utf8', 0, size).split('\n', 1)[0]!;
  }

  *lines(): Generator<string> {
    const chunk = Buffer.allocUnsafe(CHUNK);
    let pieces: Buffer[] = [];
    for (let position = 0; ;) {
      const size = this.#attempt('read', () => readSync(this.#descriptor, chunk, 0, CHUNK, position));
      if (size === 0) break;
      const whole = chunk.lastIndexOf(NEWLINE, size - 1) + 1;
      if (whole > 0) {
        yield* Buffer.concat([...pieces, chunk.subarray(0, whole - 1)])
          .toString()
          .split('\n');
        pieces = [];
        this.#end = position + whole;
      }
      pieces.push(Buffer.from(chunk.subarray(whole, size)));
      position += size;
    }
    this.tail = Buffer.concat(pieces).toString();
  }

  dropTail(): void {
    if (this.tail !== '') this.#attempt('written', () => ftruncateSync(this.#descriptor, this.#end));
  }

  /** Gives the number of bytes. */
  append(line: unknown): number {
    if (this.#broken) throw this.#broken;
    const bytes = Buffer.from(`${JSON.stringify(line)}\n`);
    try {
      for (let done = 0; done < bytes.length;) done += writeSync(this.#descriptor, bytes, done);
      if (performance.now() - this.#synced < SYNC_MS) return bytes.length;
      fdatasyncSync(this.#descriptor);
      this.#synced = performance.now();
      return bytes.length;
    } catch (cause) {
      const { message } = fileError(this.name, 'written', cause);
      const advice = 'The answers so far are kept: make room, and run the same command again.';
      throw (this.#broken = new StateglassError('FILE_ACCESS', `${message} ${advice}`, { cause }));
    }
  }

  async close(): Promise<void> {
    this.#broken ??= new StateglassError('FILE_ACCESS', 'The journal is closed.');
    try {
      closeSync(this.#descriptor);
    } finally {
      await this.#unlock?.();
    }
  }

  #attempt<T>(action: 'read' | 'written', work: () => T): T {
    try {
      return work();
    } catch (cause) {
      throw fileError(this.name, action, cause);
    }
  }
}
