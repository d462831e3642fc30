import type { Bot } from './bot.js';
import type { CoverageAction } from './coverage.js';

/**
 * Tries every action in every state. Actions that were tried nowhere come first, even if they lie some way off, so a
 * menu that is on every screen does not use up the steps.
 */
export const explorer: Bot = {
  getTestInput(screen, { coverage }) {
    const priorities = [
      (action: CoverageAction): boolean => !coverage.hasTried(action),
      (action: CoverageAction, state: number): boolean => !coverage.hasTried(action, state),
    ];
    for (const isWanted of priorities) {
      const here = screen.actions.find((action) => isWanted(action, screen.state));
      if (here) return here.index;
      const wanted = coverage.states.flatMap(({ actions }, state) =>
        state !== screen.state && actions.some((action) => isWanted(action, state)) ? [state] : [],
      );
      const nearest = (from: number): number | undefined => {
        const path = coverage.shortestPath(from, (_, state) => wanted.includes(state));
        return path && (path.at(-1)?.to ?? from);
      };
      const state = nearest(screen.state) ?? nearest(coverage.initial);
      if (state !== undefined) return { reach: { state } };
    }
    return 'exitAlgorithm';
  },
};
