/**
 * One copy of the code for synchronous and asynchronous systems. A routine is a generator that yields a promise where
 * an async function would await it, and only when there is one: a synchronous system pays for no promise.
 */

export type Routine<T> = Generator<PromiseLike<unknown>, T, unknown>;

export function isPromise<T>(value: T | PromiseLike<T>): value is PromiseLike<T> {
  return typeof (value as Partial<PromiseLike<T>> | null | undefined)?.then === 'function';
}

/** `yield* wait(x)` is a routine's `await x`. */
export function* wait<T>(value: T | PromiseLike<T>): Routine<T> {
  return isPromise(value) ? ((yield value) as T) : value;
}

/** Runs a routine to its end: at once if it never waits. */
export function drive<T>(routine: Routine<T>): T | Promise<T> {
  const step = routine.next();
  return step.done ? step.value : resume(routine, step.value);
}

async function resume<T>(routine: Routine<T>, first: PromiseLike<unknown>): Promise<T> {
  let step: IteratorResult<PromiseLike<unknown>, T> = { value: first };
  while (!step.done) {
    step = await step.value.then(
      (value) => routine.next(value),
      (error) => routine.throw(error),
    );
  }
  return step.value;
}
