import type { Outcome } from './outcome.js';

interface Task {
  readonly name: string | undefined;
  readonly controller: AbortController;
  /** Never rejects. */
  readonly done: Promise<Outcome>;
}

/** The steps that run in the background of one query. */
export class Tasks {
  readonly #tasks = new Set<Task>();
  readonly #errors: unknown[] = [];

  start(name: string | undefined, run: (signal: AbortSignal) => Promise<Outcome>): void {
    const controller = new AbortController();
    const done = run(controller.signal).catch((error: unknown) => {
      if (!controller.signal.aborted) this.#errors.push(error);
    });
    this.#tasks.add({ name, controller, done });
  }

  /** Waits for the tasks of that name, and gives their outcomes in the order of their start. */
  async join(name: string, signal: AbortSignal): Promise<Outcome[]> {
    signal.throwIfAborted();
    let stop!: () => void;
    const aborted = new Promise<Outcome[]>((resolve) => (stop = () => resolve([])));
    signal.addEventListener('abort', stop);
    const outcomes = await Promise.race([this.#finish(this.#named(name)), aborted]);
    signal.removeEventListener('abort', stop);
    signal.throwIfAborted();
    this.throwErrors();
    return outcomes;
  }

  /** Stops the tasks of that name. It does not wait for them, since a task may stop itself. */
  cancel(name: string): void {
    for (const { controller } of this.#named(name)) controller.abort();
  }

  /** Stops all tasks, and waits until they have ended. */
  async stop(): Promise<void> {
    while (this.#tasks.size > 0) {
      for (const { controller } of this.#tasks) controller.abort();
      await this.#finish([...this.#tasks]);
    }
    this.throwErrors();
  }

  /** An error in the background is an error of the query. */
  throwErrors(): void {
    if (this.#errors.length > 0) throw this.#errors.splice(0)[0];
  }

  #named(name: string): Task[] {
    return [...this.#tasks].filter((task) => task.name === name);
  }

  async #finish(tasks: readonly Task[]): Promise<Outcome[]> {
    const outcomes = await Promise.all(tasks.map(({ done }) => done));
    for (const task of tasks) this.#tasks.delete(task);
    return outcomes;
  }
}
