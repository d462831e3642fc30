/**
 * Leads to a goal by a shortest path in the coverage automaton. Only the first move of each plan is made, so an app
 * that goes elsewhere costs no more than a new plan. With no known path, it tries the nearest untried actions.
 *
 * It ends: each move gets nearer, or tries an action for the first time, or uses up one of a transition's few misses.
 */
import type { CoverageState, Transition } from './coverage.js';
import { End } from './ending.js';
import type { ScreenAction } from './screen.js';
import type { Goal } from './suggestion.js';
import type { Walk } from './walk.js';

/** After leading elsewhere this often, a transition is given up. */
const MOST_MISSES = 3;

type IsGoal = (state: CoverageState, number: number) => boolean;
type Leg = Transition | 'restart';

/** The step of its first move is spent already. */
export async function reach(walk: Walk, goal: Goal, mayRestart: boolean): Promise<void> {
  const { coverage } = walk;
  const isGoal = testOf(goal);
  const hasUntried: IsGoal = ({ actions }, state) =>
    actions.some((action) => !coverage.hasTried(action, state));
  const misses = new Map<Leg, number>();
  /** Whether the app was restarted after the latest miss. */
  let isAfresh = false;

  const firstLeg = (target: IsGoal, tolerated: number): Leg | undefined => {
    const usable = (leg: Leg): boolean => (misses.get(leg) ?? 0) < tolerated;
    const direct = coverage.shortestPath(walk.screen.state, target, usable);
    const afresh = mayRestart && usable('restart') && coverage.shortestPath(coverage.initial, target, usable);
    return afresh && afresh.length + 1 < (direct?.length ?? Infinity) ? 'restart' : direct?.[0];
  };
  const towards = (target: IsGoal): Leg | undefined => {
    for (let tolerated = 1; tolerated < MOST_MISSES; tolerated++) {
      const leg = firstLeg(target, tolerated);
      if (leg) return leg;
    }
    // What misleads may be data that the run has left behind, so the last try begins with a restart.
    const leg = firstLeg(target, MOST_MISSES);
    const startsOver = leg && mayRestart && !isAfresh && coverage.shortestPath(coverage.initial, target);
    return startsOver ? 'restart' : leg;
  };

  for (let isFirst = true; !isGoal(walk.screen, walk.screen.state); isFirst = false) {
    const next = towards(isGoal) ?? untried(walk, goal) ?? towards(hasUntried);
    if (!next) {
      const known = `${coverage.states.length} ${coverage.states.length === 1 ? 'state' : 'states'}`;
      throw new End(
        'unreachable',
        `There is no way to ${describe(goal)}: all actions within reach were tried, in ${known}.`,
      );
    }
    if (!isFirst) walk.spend();
    if (typeof next === 'object' && 'index' in next) await walk.take(next);
    else {
      const isOnTrack = await follow(walk, next);
      if (!isOnTrack) misses.set(next, (misses.get(next) ?? 0) + 1);
      isAfresh = next === 'restart' || (isAfresh && isOnTrack);
    }
  }
}

/** Whether it led where it did before. */
async function follow(walk: Walk, leg: Leg): Promise<boolean> {
  const expected = leg === 'restart' ? walk.coverage.initial : leg.to;
  const action = leg !== 'restart' && walk.screen.actions.find(({ key }) => key === leg.action.key);
  if (action === undefined) return false;
  const { to, worked } = await (action ? walk.take(action) : walk.platform('restart'));
  return worked && to === expected;
}

/** An action that is new in this state. First come those with the goal's topic, then those that are new everywhere. */
function untried({ screen, coverage }: Walk, goal: Goal): ScreenAction | undefined {
  const actions = screen.actions.filter((action) => !coverage.hasTried(action, screen.state));
  const topic = 'stateTopic' in goal ? goal.stateTopic : 'actionTopic' in goal ? goal.actionTopic : '';
  return (
    actions.find(({ topics }) => topics.includes(topic)) ??
    actions.find((action) => !coverage.hasTried(action)) ??
    actions[0]
  );
}

function testOf(goal: Goal): IsGoal {
  if ('state' in goal) return (_, state) => state === goal.state;
  if ('stateTopic' in goal) return ({ topics }) => topics.includes(goal.stateTopic);
  if ('actionOp' in goal) return ({ actions }) => actions.some(({ op }) => op === goal.actionOp);
  return ({ actions }) => actions.some(({ topics }) => topics.includes(goal.actionTopic));
}

function describe(goal: Goal): string {
  if ('state' in goal) return `state ${goal.state}`;
  if ('stateTopic' in goal) return `a state with the topic "${goal.stateTopic}"`;
  return 'actionOp' in goal
    ? `an action with the op "${goal.actionOp}"`
    : `an action with the topic "${goal.actionTopic}"`;
}
