/**
 * Asks the system again for a sample of the answers that came from the journal. It asks only words whose answers are
 * known, so it cannot alter the model, and an answer that differs means that the system has changed.
 */
import type { Alphabet } from '../../automata/alphabet.js';
import type { Caveat } from '../../caveat.js';
import { count } from '../../count.js';
import { StateglassError } from '../../errors.js';
import { type Budget, Stop } from '../../oracles/budget.js';
import type { Oracle } from '../../oracles/oracle.js';
import { forEach, type Plan } from '../../oracles/query.js';
import { confirm } from '../../oracles/rerun.js';
import type { Cost } from '../../oracles/runner.js';
import { InconsistencyError, outputText, wordText } from '../../oracles/voting/inconsistency.js';
import type { VotingPolicy } from '../../oracles/voting/policy.js';
import { Diagnosis } from '../diagnosis/diagnose.js';
import { DiagnosticProbes } from '../diagnosis/probes.js';

/** The share of the replayed answers' worth that is asked again. A small journal gets more, up to the cost `SMALL.cost`. */
const SHARE = 0.05;
const SMALL = { share: 0.2, cost: 300 };
/** Enough for a few short words. */
const LEAST = 10;
/** How many runs in a row tell a system that has changed from one that varies. */
const SERIES = 4;

const LARGER_BUDGET = 'Run it again with a larger budget, or start a new journal.';

/** The resets and inputs that a spot check of so many `replayed` ones may take. */
export function allowanceFor({ resets, inputs }: Cost): number {
  const worth = resets + inputs;
  return Math.max(LEAST, SHARE * worth, Math.min(SMALL.share * worth, SMALL.cost));
}

/** For a run that was cut short before it could ask the system for the word of a finding. */
export function uncheckedFinding(): Caveat {
  return unchecked(`The run stopped before a trace that it reports was asked again. ${LARGER_BUDGET}`);
}

function unchecked(reason: string): Caveat {
  return {
    code: 'JOURNAL_UNCHECKED',
    message: `The result rests on answers from the journal, and is out of date if the system has changed since. ${reason}`,
  };
}

export class SpotCheck {
  /** Says why the check is incomplete, if it is. */
  caveat: Caveat | undefined;
  readonly #oracle: Oracle;
  readonly #inputs: Alphabet<unknown>;
  readonly #voting: VotingPolicy;
  readonly #before: Cost;

  constructor(oracle: Oracle, inputs: Alphabet<unknown>, voting: VotingPolicy) {
    this.#oracle = oracle;
    this.#inputs = inputs;
    this.#voting = voting;
    this.#before = { ...oracle.cost };
  }

  get cost(): Cost {
    const { resets, inputs } = this.#oracle.cost;
    return { resets: resets - this.#before.resets, inputs: inputs - this.#before.inputs };
  }

  /** Asks for the outputs at `nodes`, if `budget` covers them all. The journal must be detached. */
  async run(nodes: readonly number[], budget: Budget = {}): Promise<void> {
    const { tree } = this.#oracle;
    const { undecided } = this.#voting;
    let done = 0;
    function* confirmAll(): Plan {
      yield forEach(nodes, function* (node) {
        yield* confirm(tree, node, tree.seen(node) + 1);
        done++;
      });
    }
    let unreachable: StateglassError | undefined;
    try {
      if (this.#isAffordable(nodes, budget)) await this.#oracle.run(confirmAll());
    } catch (error) {
      if (error instanceof InconsistencyError) throw await this.#explain(error);
      if (error instanceof StateglassError && error.code === 'SYSTEM_UNREACHABLE') unreachable = error;
      else if (!(error instanceof Stop && error.reason === 'budget')) throw error;
    }
    if (done === nodes.length) return;
    const asked = `The spot check asked ${done} of ${count(nodes.length, 'word')} again`;
    const cause = unreachable ? 'the system could not be reached' : 'the budget does not cover them all';
    const doubt =
      this.#voting.undecided > undecided
        ? ' One more differed from the journal, and its vote was cut short.'
        : '';
    const mend = unreachable ? `Run it again when the system is up. ${unreachable.message}` : LARGER_BUDGET;
    this.caveat = unchecked(`${asked}, because ${cause}.${doubt} ${mend}`);
  }

  /** Part of a check would use the budget up, and still leave the caveat. */
  #isAffordable(nodes: readonly number[], { resets = Infinity, inputs = Infinity }: Budget): boolean {
    const { tree, cost } = this.#oracle;
    const length = nodes.reduce((sum, node) => sum + tree.pathTo(node).length, 0);
    return cost.resets + nodes.length <= resets && cost.inputs + length <= inputs;
  }

  async #explain(error: InconsistencyError): Promise<StateglassError> {
    const { word, answers } = error;
    const probes = new DiagnosticProbes(this.#oracle);
    // If the budget or the system gives out now, the vote stands.
    const series = await probes.series(word, SERIES).catch(() => []);
    if (series.some((output) => !probes.same(output, answers[1])))
      return this.#voting.hasResets ? new Diagnosis(this.#oracle, this.#inputs).explain(error, true) : error;
    return new StateglassError(
      'SYSTEM_INCONSISTENT',
      `The system has changed since the journal was made: the word ${wordText(this.#inputs, word)} ended in ` +
        `${outputText(answers[0])} then, and ends in ${outputText(answers[1])} now.\n` +
        'To learn the system as it is now, name a new journal; this one is left as it is. If you have changed nothing, ' +
        'the system keeps state that its reset does not undo.',
    );
  }
}
