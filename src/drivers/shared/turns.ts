/** Runs pieces of work one at a time, in the order in which they come. One that throws does not stop the next. */
export class Turns {
  #last: Promise<unknown> = Promise.resolve();

  take<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#last.then(work);
    this.#last = result.catch(() => undefined);
    return result;
  }

  /** Waits until all work so far has ended. */
  async settled(): Promise<void> {
    await this.#last;
  }
}
