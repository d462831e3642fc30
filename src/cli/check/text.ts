import { some, textOf } from '../../automata/text.js';
import type { CheckResult } from '../../checking/check-model.js';
import type { CheckSystemResult } from '../../checking/check-system.js';
import { after, columns } from '../../formats/wording.js';

const MOST_TRAPS = 20;

type Verdict = CheckSystemResult<unknown>['properties'][number];

export function verdictText({ kind, pattern, holds, witness }: Verdict, note?: string): string {
  if (holds === undefined) return `Undecided: ${kind} ${pattern}\n  Learning ended before a trace matched.`;
  const heading = `${holds ? 'Holds' : 'Violated'}: ${kind} ${pattern}`;
  if (!witness) return `${heading}\n  No trace matches.${note ? ` ${note}` : ''}`;
  const hasOutputs = witness.some(({ output }) => output !== '');
  const rows = witness.map(({ input, output }) => [textOf(input), hasOutputs ? `/ ${textOf(output)}` : '']);
  return [heading, columns(rows, () => false), ...(note ? [`  ${note}`] : [])].join('\n\n');
}

export function structureText({ traps, idleInputs }: CheckResult): string {
  const lines = traps
    .slice(0, MOST_TRAPS)
    .map(
      ({ states, word }) => `\n  ${states.length > 1 ? 'states' : 'state'} ${some(states)}, ${after(word)}`,
    );
  if (traps.length > MOST_TRAPS) lines.push(`\n  and ${traps.length - MOST_TRAPS} more`);
  return [
    `Traps, which only a reset leaves:${lines.join('') || ' none'}`,
    `Inputs that never change the state: ${some(idleInputs, Infinity) || 'none'}`,
  ].join('\n');
}
