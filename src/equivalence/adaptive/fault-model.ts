/**
 * Where a hypothesis is likely to be wrong. The fault to find is a hidden state: one transition leads not to its target
 * but to a state that is almost equivalent. The difference is carried along for some steps, and then one transition
 * exposes it in its output. A persistent difference, like a flag, survives most inputs. A transient one survives only
 * along one exact word.
 *
 * The figures are estimated from the hypothesis's shape alone. Transitions that do the same thing, such as all that
 * answer an error and close the connection, are likely to be one piece of code. So together they get little more weight
 * than a single transition.
 */
import { sinksOf } from '../../automata/self-loops.js';
import { sourceOf, type Table } from '../../automata/table.js';
import type { TesterTuning } from './tuning.js';

/** Each array is by transition. */
export interface FaultModel {
  /** How likely it is to lead to a hidden state, on any scale. */
  readonly faultWeight: Float64Array;
  /** The chance that a persistent difference outlasts it. */
  readonly persistence: Float64Array;
  /** Its share, among its state's transitions, of the chance to be the next step of a transient difference. */
  readonly propagation: Float64Array;
  /** Its share, among its state's transitions, of the chance to expose a difference. */
  readonly exposure: Float64Array;
  /** 1 if it has the output that most transitions have, which says little of where the system is. */
  readonly hasCommonOutput: Uint8Array;
}

export function faultModelOf(table: Table, tuning: TesterTuning): FaultModel {
  const { size, inputCount, next, out } = table;
  const source = (t: number): number => sourceOf(table, t);
  const isLoop = (t: number): boolean => next[t] === source(t);
  const sinks = sinksOf(table);
  const isLive = (t: number): boolean => !sinks[source(t)];
  const isMove = (t: number): boolean => !isLoop(t) && !sinks[next[t]!];

  const step = (t: number): number => out[t]! * inputCount + (t % inputCount);
  const alikeInState = countBy(table, (t) => (out[t]! * size + next[t]!) * size + source(t));
  const alikeInMachine = countBy(table, (t) => out[t]! * (size + 1) + (isLoop(t) ? size : next[t]!), isLive);
  const entries = countBy(
    table,
    (t) => next[t]!,
    (t) => !isLoop(t),
  );
  const sameStep = countBy(table, step, isLive);
  const sameStepMoves = countBy(table, step, isMove);
  const sameOutput = countBy(table, (t) => out[t]!);
  const inputs = inputWeights(table, alikeInState, tuning);

  const array = (value: (t: number) => number): Float64Array =>
    new Float64Array(next.length).map((_, t) => value(t));
  const byKind = (t: number, loop: number, sink: number, move: number): number =>
    isLoop(t) ? loop : isMove(t) ? move : sink;

  function faultWeight(t: number): number {
    if (!isLive(t)) return tuning.faultInsideSink / inputCount;
    const onlyEntry = !isLoop(t) && entries[t] === 1 && next[t] !== table.initial ? tuning.faultOnlyEntry : 1;
    const elsewhere = isMove(t) ? 1 : 1 + (tuning.faultMovesElsewhere * sameStepMoves[t]!) / sameStep[t]!;
    const saturation = byKind(t, 1, 1 + alikeInMachine[t]! / tuning.sinkEntryLimit, 1);
    const shared =
      alikeInState[t]! ** tuning.faultSharedInState *
      alikeInMachine[t]! ** tuning.faultSharedInMachine *
      saturation;
    return (byKind(t, 1, tuning.faultIntoSink, 1) * onlyEntry * elsewhere) / shared;
  }

  return {
    faultWeight: array(faultWeight),
    persistence: array((t) =>
      isLive(t)
        ? byKind(t, tuning.persistLoop, tuning.persistIntoSink, tuning.persistMove)
        : tuning.persistInsideSink,
    ),
    propagation: shares(
      array(
        (t) =>
          byKind(t, tuning.propagateLoop, tuning.propagateIntoSink, 1) /
          alikeInState[t]! ** tuning.propagateShared,
      ),
      inputCount,
    ),
    exposure: shares(
      array(
        (t) =>
          (byKind(t, 1, tuning.exposeIntoSink, 1) * inputs[t % inputCount]!) /
          alikeInState[t]! ** tuning.exposeShared,
      ),
      inputCount,
    ),
    hasCommonOutput: Uint8Array.from(sameOutput, (count) =>
      count > tuning.commonOutputShare * next.length ? 1 : 0,
    ),
  };
}

/** For each transition, how many of those that satisfy `counts` share its key. */
function countBy(
  table: Table,
  key: (t: number) => number,
  counts: (t: number) => boolean = () => true,
): Int32Array {
  const totals = new Map<number, number>();
  for (let t = 0; t < table.next.length; t++)
    if (counts(t)) totals.set(key(t), (totals.get(key(t)) ?? 0) + 1);
  return table.next.map((_, t) => totals.get(key(t)) ?? 0);
}

/** By input, how likely it is to expose a difference. An input is idle if in each state it does what most others do. */
function inputWeights(
  { size, inputCount, out }: Table,
  alikeInState: Int32Array,
  tuning: TesterTuning,
): number[] {
  const outputs = Array.from({ length: inputCount }, () => new Set<number>());
  const used = new Set<number>();
  for (let state = 0; state < size; state++) {
    const row = alikeInState.subarray(state * inputCount, (state + 1) * inputCount);
    const most = row.reduce((a, b) => Math.max(a, b), 2);
    row.forEach((count, input) => {
      outputs[input]!.add(out[state * inputCount + input]!);
      if (count < most) used.add(input);
    });
  }
  return outputs.map(
    (seen, input) => seen.size ** tuning.exposeVaried * (used.has(input) ? 1 : tuning.exposeIdleInput),
  );
}

/** Scales each row to a sum of 1, in place. */
function shares(weights: Float64Array, inputCount: number): Float64Array {
  for (let start = 0; start < weights.length; start += inputCount) {
    const sum = weights.subarray(start, start + inputCount).reduce((a, b) => a + b);
    for (let t = start; t < start + inputCount; t++) weights[t]! /= sum;
  }
  return weights;
}
