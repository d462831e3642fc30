/** Checks before learning starts that the reset works, and that the workers do not interfere with each other. */
import type { Alphabet } from '../../automata/alphabet.js';
import type { Word } from '../../automata/table.js';
import { ROOT } from '../../oracles/observation-tree.js';
import type { Oracle } from '../../oracles/oracle.js';
import { ask } from '../../oracles/query.js';
import { contradiction, InconsistencyError } from '../../oracles/voting/inconsistency.js';
import type { VotingPolicy } from '../../oracles/voting/policy.js';
import { Diagnosis } from './diagnose.js';
import { DiagnosticProbes } from './probes.js';

/** How many inputs the probe has. They are paid for twice, so they are few. */
const PROBE = 4;
/** How many inputs a worker is given while another tries to disturb it. */
const INTERFERENCE_PROBE = 8;
/** How often a disturbance must come back before it is believed. */
const TRIALS = 3;

/** Alphabets usually list writes before reads, so the first inputs in reverse read state before they change it. */
export function openingProbe(inputCount: number): Word {
  const length = Math.min(PROBE, inputCount);
  return Array.from({ length }, (_, i) => length - 1 - i);
}

/** Runs a short word twice. The second run goes one input further, so that neither is spent on the check alone. */
export async function checkReset(
  oracle: Oracle,
  inputs: Alphabet<unknown>,
  voting: VotingPolicy,
  onWarning?: (message: string) => void,
): Promise<void> {
  const { tree } = oracle;
  const word = openingProbe(inputs.size);
  await oracle.run(ask({ from: ROOT, word }));
  const first = tree.outputsTo(tree.find(word)).map((output) => oracle.outputs.values[output]);
  const outvoted = voting.outvoted;
  let inconsistency: InconsistencyError | undefined;
  try {
    await oracle.run(ask({ from: ROOT, word: [...word, word.length % inputs.size] }));
  } catch (error) {
    if (!(error instanceof InconsistencyError) || error.findings.overturned === undefined) throw error;
    inconsistency = error;
  }
  if (voting.outvoted === outvoted) return;

  // One odd answer is noise, unless it can be brought about at will or comes with more of them.
  const [probes, diagnosis] = [new DiagnosticProbes(oracle), new Diagnosis(oracle, inputs)];
  for (const part of word.map((_, i) => word.slice(0, i + 1))) {
    const leak = await diagnosis.findLeak(part, word);
    if (leak) throw new InconsistencyError(inputs, leak.word, leak.answers, { previous: leak.previous[1] });
  }
  if (!inconsistency) return;
  const later = [await probes.outputs(word), await probes.outputs(word)];
  const changes = first.filter((output, i) => later.every((run) => !probes.same(output, run[i])));
  if (changes.length > 1) throw new InconsistencyError(inputs, inconsistency.word, inconsistency.answers);
  onWarning?.(
    `${contradiction(inputs, inconsistency.word, inconsistency.answers)} Only the very first run gave the first answer, so it is ` +
      'outvoted. If that was no glitch, the reset leaks state, and the model will lack what happens only once.',
  );
  throw inconsistency;
}

/** Has worker 1 reset and run in the middle of a run of worker 0, which must answer as it does alone. */
export async function checkWorkers(oracle: Oracle, inputs: Alphabet<unknown>): Promise<void> {
  const probes = new DiagnosticProbes(oracle);
  const word: Word = Array.from({ length: INTERFERENCE_PROBE }, (_, i) => i % inputs.size);
  let index = -1;
  for (let trial = 1; ; trial++) {
    const alone = await probes.outputs(word);
    const others = [await probes.disturbed(word), await probes.outputs(word, 1)];
    const odd = (i: number): readonly unknown[] | undefined =>
      others.find((run) => !probes.same(alone[i], run[i]));
    if (trial === 1) index = word.findIndex((_, i) => odd(i));
    const run = index === -1 ? undefined : odd(index);
    if (!run) return;
    if (trial === TRIALS)
      throw new InconsistencyError(inputs, word.slice(0, index + 1), [alone[index], run[index]]);
  }
}
