import { Readable } from 'node:stream';
import { FLOOD_LIMIT, flood } from '../../shared/messaging/index.js';

/** The body of a response whose headers have been handed over. Its connection is given up when it closes. */
export class OpenBody extends Readable {
  /** Whether the connection closed before the body's end. What came until then can still be read. */
  isCut = false;
  readonly #hangUp: (timeout: number) => Promise<void>;
  #hasFinished = false;
  #hasHungUp = false;

  constructor(hangUp: (timeout: number) => Promise<void>) {
    super({ read: () => undefined });
    this.#hangUp = hangUp;
    this.on('error', () => undefined); // the reader gets it, also if it starts later
  }

  /** The server is never paused, so a reader that falls far behind ends the body. */
  add(chunk: Buffer): void {
    if (this.#hasFinished) return;
    if (this.readableLength > FLOOD_LIMIT.bytes) this.destroy(flood());
    else this.push(chunk);
  }

  finish(isCut: boolean): void {
    if (this.#hasFinished) return;
    this.isCut = isCut;
    this.#hasFinished = true;
    this.push(null);
  }

  /** Closes our side of the connection, and waits at most `timeout` for the server to close its side. */
  async hangUp(timeout: number): Promise<void> {
    if (this.#hasFinished) return;
    this.#hasHungUp = true;
    await this.#hangUp(timeout);
  }

  /** Whether the connection can carry another request. */
  get leftConnectionOpen(): boolean {
    return this.#hasFinished && !this.isCut && !this.#hasHungUp;
  }
}
