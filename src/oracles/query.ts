/**
 * How learners and testers ask. They are generators that yield queries and are given back nodes of the observation
 * tree, so they know nothing of systems, promises or workers.
 *
 * A query is plain data and can run anywhere. But one that starts where the last one ended goes on in the same run,
 * with no reset: so a task adapts to each output by asking for one input at a time, and pays for each input once.
 */
import type { Word } from '../automata/table.js';
import { ROOT } from './observation-tree.js';

export interface OutputQuery {
  /** The node after whose word `word` is to run. */
  readonly from: number;
  readonly word: Word;
  /** Outputs for `word`. The query ends just after the first that differs; NONE matches any. */
  readonly expected?: Word;
  /** Asks the system even if the tree has the answer. It is a task's only way past the tree; see rerun.ts. */
  readonly again?: Rerun;
}

/** By default, the word gets a new run, whose answer confirms the tree's or is put to a vote. */
export interface Rerun {
  /** Gets the outputs as the system gave them, and keeps them out of the tree and of votes. `from` must be the root. */
  readonly outputs?: unknown[];
  /** With `outputs`: so many inputs of the word are the worker's open run, which is extended. Default: 0. */
  readonly sent?: number;
  /** The worker to run on. It counts only for a query that a plan yields itself, outside a batch. Default: 0. */
  readonly worker?: number;
}

/** Queries that depend on each other. Each `yield` gives the node at which the query ended. */
export type Task<T = void> = Generator<OutputQuery, T, number>;

/**
 * Tasks that may run side by side. It is called whenever a worker is free, with the node at which that worker's run
 * stands. The batch is over when it gives no task and none is running; until then it may give none now and more later.
 */
export type Batch = (at: number) => Task | undefined;

/** A task that may also yield batches, and goes on when they are over. */
export type Plan<T = void> = Generator<OutputQuery | Batch, T, number>;

/** The batch that does `task` for each item. */
export function forEach<T>(items: Iterable<T>, task: (item: T) => Task): Batch {
  const iterator = items[Symbol.iterator]();
  return () => {
    const item = iterator.next();
    return item.done ? undefined : task(item.value);
  };
}

/** The task that puts one query's answer in the tree. */
export function* ask(query: OutputQuery): Task {
  yield query;
}

/** The plan that puts the answers to `words` in the tree. */
export function* askAll(words: readonly Word[]): Plan {
  yield forEach(words, (word) => ask({ from: ROOT, word }));
}
