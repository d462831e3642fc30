import { type AnyModel, KINDS } from '../../automata/kinds.js';
import { count } from '../../count.js';
import type { LearnResult, Progress, Stats } from '../../learning/result.js';
import type { Budget } from '../../oracles/budget.js';
import type { Cost } from '../../oracles/runner.js';
import { ruledOutLists } from '../../report/ruled-out.js';
import { duration } from '../words.js';

export function progressLine({ phase, rounds, states, resets, inputs, seconds }: Progress): string {
  const round = phase === 'learning' ? rounds + 1 : rounds;
  const rate = seconds > 0 ? inputs / seconds : 0;
  const pace = rate < 10 ? rate.toFixed(1) : Math.round(rate).toLocaleString('en-US');
  const counts = [count(states, 'state'), count(resets, 'reset'), count(inputs, 'input')].join(', ');
  return `Round ${round}, ${phase}: ${counts} (${pace}/s), ${duration(seconds)}`;
}

/** `a Mealy machine with 3 states and 4 inputs`. */
export function describeModel({ kind, size, inputs }: AnyModel): string {
  const { title, stateNoun } = KINDS[kind];
  return `a ${title} with ${count(size, stateNoun)} and ${count(inputs.length, 'input')}`;
}

/** What was learned, what that cost, how it was tested, what that rules out, and why the run stopped. */
export function summary(result: LearnResult<AnyModel>, budget: Budget = {}): string {
  const { model, stats, stopped, tested } = result;
  const isCutShort = stopped === 'budget' || stopped === 'aborted';
  const share = Math.round((100 * total(stats.testing)) / Math.max(1, total(stats)));
  const passed = total(tested) > 0 ? `the model passed ${cost(tested)}` : 'no further inputs were needed';
  return [
    `${isCutShort ? 'The best model so far is' : 'Learned'} ${describeModel(model)}.`,
    `  Cost:    ${cost(stats)} (${share}% for testing), ${count(stats.rounds, 'round')}, ${duration(stats.seconds)}`,
    ...(total(stats.replayed) > 0
      ? [`  Journal: ${cost(stats.replayed)} were not paid for again${spotCheck(stats)}`]
      : []),
    ...(stats.outvoted > 0 ? [`  Noise:   ${count(stats.outvoted, 'answer')} outvoted`] : []),
    `  Tested:  ${stopped !== 'accepted' && total(tested) === 0 ? 'not at all' : `by ${tested.method}; ${passed}`}`,
    ...ruledOutLists(model, tested.ruledOut).map(([heading, items]) =>
      [`  ${heading}:`, ...items].join('\n    - '),
    ),
    `  Stopped: ${reason(result, budget)}`,
  ].join('\n');
}

function spotCheck({ spotCheck: asked }: Stats): string {
  if (!asked) return '';
  return total(asked) > 0
    ? `; a spot check asked ${cost(asked)} again`
    : '; none was checked against the system';
}

function reason({ stopped, stats }: LearnResult<AnyModel>, budget: Budget): string {
  if (stopped === 'accepted') return 'testing found no more differences, which is evidence and not proof';
  if (stopped === 'stopWhen') return 'stopWhen was satisfied';
  const warning = 'the model may be partial or wrong';
  if (stopped === 'aborted') return `interrupted; ${warning}`;
  const spent = (['inputs', 'resets', 'seconds'] as const).find(
    (key) => stats[key] >= (budget[key] ?? Infinity),
  );
  const limit = spent ?? (budget.states === undefined ? undefined : 'states');
  return `the budget ${limit ? `for ${limit} (${budget[limit]}) ` : ''}ran out; ${warning}`;
}

const total = ({ resets, inputs }: Cost): number => resets + inputs;
const cost = ({ resets, inputs }: Cost): string => `${count(resets, 'reset')} and ${count(inputs, 'input')}`;
