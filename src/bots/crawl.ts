import type { Random } from '../random.js';
import type { Coverage } from './coverage.js';
import { End } from './ending.js';
import type { Screen, ScreenAction } from './screen.js';
import type { Criterion } from './suggestion.js';

/** One of the actions that the first criterion with any lets through, at random. */
export function crawl(
  screen: Screen,
  criteria: readonly Criterion[],
  coverage: Coverage,
  random: Random,
): ScreenAction {
  const admits = (criterion: Criterion, action: ScreenAction): boolean => {
    if (criterion === 'random') return true;
    if (criterion === 'coverage') return !coverage.hasTried(action, screen.state);
    if ('op' in criterion) return [criterion.op].flat().includes(action.op);
    return [criterion.topic].flat().some((topic) => action.topics.includes(topic));
  };
  for (const criterion of criteria.length > 0 ? criteria : (['random'] as const)) {
    const actions = screen.actions.filter((action) => admits(criterion, action));
    if (actions.length > 0) return random.pick(actions);
  }
  const wanted = criteria.length > 0 ? ` that fits ${JSON.stringify(criteria)}` : '';
  throw new End('unreachable', `The screen "${screen.title}" has no action${wanted}.`);
}
