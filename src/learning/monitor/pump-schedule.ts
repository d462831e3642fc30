/**
 * Decides whether the check for unbounded growth runs a pump. A limit on the states turns that off. But a pump's answers
 * steer the learner, so a resumed run does what the journal's run did at the same point, whatever its own limit is.
 */
import type { Journal } from '../../oracles/journal/index.js';
import type { Task } from '../../oracles/query.js';
import type { Cost } from '../../oracles/runner.js';

export class PumpSchedule {
  readonly #asked: Readonly<Cost>;
  readonly #isLimited: boolean;
  readonly #journal: () => Journal | undefined;

  constructor(asked: Readonly<Cost>, isLimited: boolean, journal: () => Journal | undefined) {
    this.#asked = asked;
    this.#isLimited = isLimited;
    this.#journal = journal;
  }

  /** Whether a pump that is found now is left untried. */
  skips(): boolean {
    const [journal, asked] = [this.#journal(), this.#asked.inputs];
    const pumps = journal?.pumpedAt(asked) ?? !this.#isLimited;
    if (!pumps) journal?.recordPump(asked, false);
    return !pumps;
  }

  /** Only a pump that has found an end is recorded. One that ended the run must not end the next, which has a limit. */
  *recorded(pump: Task): Task {
    const asked = this.#asked.inputs;
    yield* pump;
    this.#journal()?.recordPump(asked, true);
  }
}
