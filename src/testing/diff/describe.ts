/** A diff in words, for the terminal and the report alike. The models are called A and B. */
import { some, textOf } from '../../automata/text.js';
import { count } from '../../count.js';
import { after, type Comparison, contrast, NO_INPUT, NO_TRANSITION } from '../../formats/wording.js';
import type { Both, Difference, DiffStep, ModelDiff, Reply, Site } from './result.js';

const SIDES = ['a', 'b'] as const;
const MOST_SITES = 4;

export function traceComparison(trace: readonly DiffStep[]): Comparison {
  const rows = trace.map((step): Comparison['rows'][number] => {
    const input = 'input' in step ? textOf(step.input) : NO_INPUT;
    return step.same ? [input, textOf(step.a.output)] : [input, ...replies(step)];
  });
  return { sides: ['A', 'B'], rows };
}

export function headline({ equal, trace, differences }: ModelDiff): string {
  if (equal) return 'The models are equal.';
  if (!trace) return 'The models differ only in their inputs.';
  return differences.length === 0
    ? 'The models differ.'
    : `The models differ in ${count(differences.length, 'way')}.`;
}

/** What was compared, if it was not the outputs. */
export function scopeLines({ refusals }: ModelDiff): string[] {
  if (!refusals) return [];
  const refused =
    refusals.length > 0 ? ` An input is not possible where its output is: ${some(refusals, 12)}.` : '';
  return [`They were compared by which inputs are possible, and not by outputs.${refused}`];
}

/** The inputs and states that only one side has. */
export function onlyInLines({ inputsOnlyIn, statesOnlyIn }: ModelDiff): string[] {
  const lines = (noun: string, items: Both<unknown[]>): string[] =>
    SIDES.filter((side) => items[side].length > 0).map(
      (side) =>
        `Only ${side.toUpperCase()} has ${count(items[side].length, noun)}: ${some(items[side], 12)}.`,
    );
  const [a = [], b = []] = SIDES.map((side) =>
    statesOnlyIn[side].map(({ state }) => state).sort((x, y) => x - y),
  );
  return [...lines('input', inputsOnlyIn), ...lines('state', { a, b })];
}

export function describeDifference(
  { sites, outputs, targets }: Difference,
  diff: ModelDiff,
): { title: string; lines: string[] } {
  const said = outputs && !diff.refusals ? replies(outputs) : undefined;
  const lines = SIDES.map((side, i) => {
    const target = targets?.[side];
    const isAlone = diff.statesOnlyIn[side].some(({ state }) => state === target?.state);
    const name = side.toUpperCase();
    if (targets && !target) return `${name} has no such transition`;
    const which = isAlone ? `which only ${name} has` : `as ${after(target?.word ?? [])}`;
    const stays = sites.every(({ state }) => state[side] === target?.state);
    const move = target && (stays ? 'stays there' : `goes to state ${target.state}, ${which}`);
    const parts = [said && `answers ${said[i]}`, move];
    return `${name} ${parts.filter(Boolean).join(', and ')}`;
  });
  const others = sites.slice(1, MOST_SITES).map((site) => `also ${siteText(site)}`);
  if (sites.length > MOST_SITES) others.push(`and in ${count(sites.length - MOST_SITES, 'more state')}`);
  return { title: siteText(sites[0]!), lines: [...lines, ...others] };
}

function siteText({ state, word, inputs }: Site): string {
  const number = state.a === state.b ? `state ${state.a}` : `state ${state.a} of A, ${state.b} of B`;
  return `${inputs.length > 0 ? some(inputs) : 'the output'} ${after(word)} (${number})`;
}

function replies({ a, b }: Both<Reply>): [string, string] {
  const shown = (reply: Reply): unknown => ('output' in reply ? reply.output : NO_TRANSITION);
  return contrast(shown(a), shown(b));
}
