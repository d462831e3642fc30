/** Checks properties on a system: it is learned with one more tester, which searches each hypothesis for the patterns. */
import { behaviourOf, verdictOf } from '../automata/behaviour.js';
import type { Machine } from '../automata/machine.js';
import type { Table, Word } from '../automata/table.js';
import { type Caveat, maskCaveats } from '../caveat.js';
import { chain } from '../equivalence/chain.js';
import { StateglassError } from '../errors.js';
import { type LearnOptions, type Transducer, transducerKind } from '../learning/learn.js';
import { dfaKind, type LearnDfaOptions } from '../learning/learn-dfa.js';
import { type ModelKind, runLoop } from '../learning/loop.js';
import type { LearnResult } from '../learning/result.js';
import type { Accepts } from '../oracles/acceptor-runner.js';
import type { SystemSource } from '../oracles/system.js';
import { checkOutputNames } from './patterns/unseen-outputs.js';
import { type CheckOptions, parseProperties, type Property, type Verdict, verdictOn } from './properties.js';
import { propertyTester, type Witness } from './property-tester.js';

export interface CheckSystemOptions<I>
  extends CheckOptions, Omit<LearnOptions<I, unknown, Machine<I, unknown>>, 'system' | 'stopWhen'> {
  system?: SystemSource<I, unknown> | undefined;
  /** In place of `system`: judges whole words. Its outputs are "accepted" and "rejected". */
  accepts?: Accepts<I> | undefined;
}

/** `stopped` is `'stopWhen'` if every pattern was matched before learning ended. */
export interface CheckSystemResult<I> extends LearnResult<Machine<I, unknown>> {
  /** Whether every property holds; `undefined` if none is known to fail, but learning was cut short. */
  holds: boolean | undefined;
  /** Each witness is what the system itself answered, at least twice. Without one, a verdict is as good as the model. */
  properties: (Omit<Verdict<I>, 'holds'> & {
    holds: boolean | undefined;
    /** Set if the witness came from the journal of an earlier check, and this run could not finish its spot check. */
    replayed?: true;
  })[];
}

/** Learns a system until each pattern has been seen to happen on it, or the model is accepted. */
export async function checkSystem<I>(options: CheckSystemOptions<I>): Promise<CheckSystemResult<I>> {
  const { accepts, inputs } = options;
  if (!Array.isArray(inputs)) throw new StateglassError('INVALID_ALPHABET', 'inputs must be an array.');
  const properties = parseProperties(options, inputs);
  const witnesses = new Map<Property, Witness<I>>();
  const search = {
    properties,
    witnesses,
    read: accepts ? verdictOf : (output: unknown) => output,
  };
  const kind: ModelKind<Table, Machine<I, unknown>> = accepts
    ? dfaKind({ ...options, accepts } as LearnDfaOptions<I>)
    : transducerKind(options as LearnOptions<I, unknown, Transducer<I>>);
  const tester: typeof kind.tester = (publish, oracle) => {
    const searching = properties.length > 0 ? [propertyTester(search, publish, oracle)] : [];
    if (Array.isArray(options.tester) && options.tester.length === 0) return chain(searching);
    const chosen = kind.tester(publish, oracle);
    return { ...chain([...searching, chosen]), method: chosen.method };
  };
  const replayedFindings = (): Word[] =>
    [...witnesses.values()].flatMap((one) => (one.isReplayed ? [one.word] : []));
  // Options that are spread from a module may have a stopWhen, which would leave the properties undecided.
  const result = await runLoop({ ...kind, tester, replayedFindings }, { ...options, stopWhen: undefined });

  const isCutShort = result.stopped === 'budget' || result.stopped === 'aborted';
  const isUnchecked = result.caveats.some(({ code }) => code === 'JOURNAL_UNCHECKED');
  const doubts: Caveat[] = [];
  const verdicts = properties.map((property) => {
    const witness = witnesses.get(property);
    const verdict = verdictOn(property, witness?.steps);
    if (witness) return witness.isReplayed && isUnchecked ? { ...verdict, replayed: true as const } : verdict;
    if (isCutShort) return { ...verdict, holds: undefined };
    const { outputs } = behaviourOf(result.model);
    doubts.push(...checkOutputNames(property.pattern, outputs, options.allowUnseenOutputs));
    return verdict;
  });
  return {
    ...result,
    holds: verdicts.some(({ holds }) => holds === false) ? false : isCutShort ? undefined : true,
    properties: verdicts,
    caveats: [...result.caveats, ...maskCaveats(doubts, options.mask)],
  };
}
