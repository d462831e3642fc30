/** What a wait gives when its time is up. */
export const SILENCE = Symbol('silence');

/** The longest delay that a timer takes. */
export const LONGEST_DELAY = 2 ** 31 - 1;

/**
 * What `work` gives, or `SILENCE` after `timeout` milliseconds. It throws once `signal` is aborted.
 *
 * On a busy machine a timer can be due while the answer already lies unread in a socket, and Node runs timers first. So
 * silence is declared only after one more turn of the event loop.
 */
export function within<T>(
  work: Promise<T>,
  timeout: number,
  signal?: AbortSignal,
): Promise<T | typeof SILENCE> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => setImmediate(() => finish(resolve)(SILENCE)), timeout);
    const abort = (): void => finish(reject)(signal!.reason);
    const finish =
      <V>(settle: (value: V) => void) =>
      (value: V): void => {
        clearTimeout(timer);
        signal?.removeEventListener('abort', abort);
        settle(value);
      };
    work.then(finish(resolve), finish(reject));
    if (signal?.aborted) abort();
    else signal?.addEventListener('abort', abort);
  });
}

/** What `work` gives. It throws once `signal` is aborted, and `work` goes on. */
export const abortable = <T>(work: Promise<T>, signal: AbortSignal): Promise<T> =>
  within(work, LONGEST_DELAY, signal) as Promise<T>;
