/** What went wrong in pages, each with the shortest way that is known to show it. */
import type { App } from '../../bots/app.js';
import type { Coverage } from '../../bots/coverage.js';
import { runBot, type RunBotOptions } from '../../bots/run.js';
import type { Move } from '../../bots/walk.js';
import type { WebSession } from '../../drivers/web/session.js';

export interface Problem {
  readonly kind: 'page error' | 'failed request';
  readonly text: string;
  /** The keys of the actions from a restart on. */
  way: readonly string[];
  /** The state that it was first seen in. */
  readonly state: number;
  /** The moves that caused it. */
  readonly causes: Move[];
}

export class Problems {
  readonly #all = new Map<string, Problem>();
  readonly #session: WebSession;
  #way: string[] = [];

  constructor(session: WebSession) {
    this.#session = session;
  }

  get all(): Problem[] {
    return [...this.#all.values()];
  }

  /** Blames what the log has got since the last call on `move`, which has led to `state`. */
  note(state: number, move: Move | undefined): void {
    if (move?.action) this.#way.push(move.action.key);
    else this.#way = [];
    for (const [key, found] of this.#drain()) {
      const problem = this.#all.get(key) ?? { ...found, state, way: [...this.#way], causes: [] };
      if (this.#way.length < problem.way.length) problem.way = [...this.#way];
      if (move?.action) problem.causes.push(move);
      this.#all.set(key, problem);
    }
  }

  /** The automaton may know a shorter way than was taken. As it leaves out data, that way counts only once it is tried. */
  async shorten(app: App, coverage: Coverage, options: RunBotOptions): Promise<void> {
    for (const [key, problem] of this.#all) {
      const [way] = problem.causes
        .flatMap(({ from, action }) => {
          const path = coverage.shortestPath(0, (_, state) => state === from);
          return path ? [[...path.map((leg) => leg.action.key), action!.key]] : [];
        })
        .sort((a, b) => a.length - b.length);
      if (!way || way.length >= problem.way.length || options.signal?.aborted) continue;
      await app.platform('restart');
      let isSeen = false;
      const { trail } = await runBot(
        {
          getTestInput: ({ actions }, { turn }) =>
            actions.find((action) => action.key === way[turn])?.index ?? 'exitAlgorithm',
        },
        app,
        { ...options, maxSteps: way.length, onScreen: () => void (isSeen = this.#drain().has(key)) },
      );
      if (isSeen && trail.length === way.length) problem.way = way;
    }
  }

  /** By a key that is the same for problems that differ only in numbers, such as ids. */
  #drain(): Map<string, Pick<Problem, 'kind' | 'text'>> {
    const { log, url } = this.#session;
    const found = new Map<string, Pick<Problem, 'kind' | 'text'>>();
    for (const entry of log.entries.splice(0)) {
      const text = entry.text.replace(/^uncaught: /, '').replaceAll(`${url.origin}/`, '/');
      if (entry.kind === 'exception') found.set(text.replace(/\d+/g, '*'), { kind: 'page error', text });
      else if (entry.kind === 'failedRequest' && !text.startsWith('GET /favicon.ico ')) {
        found.set(text.replace(/\d+(?=.* )/g, '*'), { kind: 'failed request', text });
      }
    }
    return found;
  }
}
