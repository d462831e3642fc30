/** Asks the bot on top of the call stack for one suggestion after another, and carries each out. */
import { Random } from '../random.js';
import type { App } from './app.js';
import { isBot, startBot, type Bot, type BotContext, type BotOptions, type BotSource } from './bot.js';
import { carryOut, formOf } from './carry-out.js';
import { checkOptions, checkSuggestion, unknownAmong } from './check.js';
import { Coverage } from './coverage.js';
import { End, type Ending } from './ending.js';
import type { Screen } from './screen.js';
import { Topics } from './topics.js';
import { Walk, type Move } from './walk.js';

const DEFAULT_STEPS = 100;
const DEEPEST_CALL = 32;

export interface RunBotOptions extends BotOptions {
  /** That of an earlier run on the same app, so that this one knows its ways. Default: an empty one. */
  readonly coverage?: Coverage | undefined;
  /** Whether `reach` may restart the app, where that is the shortest way. Default: true. */
  readonly mayRestart?: boolean | undefined;
  /** Default: 1. */
  readonly seed?: number | undefined;
  /** Ends the run after the step under way. */
  readonly signal?: AbortSignal | undefined;
  /** Called with the first screen, and after each move. The run waits for it. */
  readonly onScreen?: ((screen: Screen, move?: Move) => void | Promise<void>) | undefined;
}

export interface BotResult {
  readonly ended: Ending;
  /** The ending as a sentence. */
  readonly reason: string;
  readonly steps: number;
  readonly trail: readonly Move[];
  /** The last one. */
  readonly screen: Screen;
  readonly coverage: Coverage;
}

interface Frame {
  readonly name: string | undefined;
  readonly bot: Bot;
  turn: number;
}

/**
 * Lets a bot, or the one of `bots` with that name, work on an app from where that stands. Whatever the bot suggests,
 * there is a result; it rejects only if the bot's code or the app throws.
 */
export async function runBot(
  bot: BotSource | string,
  app: App,
  options: RunBotOptions = {},
): Promise<BotResult> {
  const names = checkOptions(bot, options);
  const { bots = {}, cards = {}, forbid = [], autoFill = false, maxSteps = DEFAULT_STEPS } = options;
  const { coverage = new Coverage(), mayRestart = true, signal, onScreen } = options;
  const settings = { coverage, forbid, autoFill, maxSteps, signal, onScreen, cards: Object.values(cards) };
  const walk = await Walk.begin(app, { ...settings, topics: new Topics(options.topics) });
  const random = new Random(options.seed);
  const stack: Frame[] = [];

  const call = (callee: BotSource | string): void => {
    const name = typeof callee === 'string' ? callee : undefined;
    const unknown = name !== undefined && unknownAmong('bot', [name], names);
    if (unknown) throw new End('illegal', unknown);
    if (stack.length === DEEPEST_CALL)
      throw new End(
        'illegal',
        `Calls nest deeper than ${DEEPEST_CALL}. Does "${name}" call itself without end?`,
      );
    const started = startBot(typeof callee === 'string' ? bots[callee]! : callee);
    if (!isBot(started))
      throw new End('illegal', 'A function that makes a bot must return an object with getTestInput.');
    stack.push({ name, bot: started, turn: 0 });
  };
  const getFormFill: BotContext['getFormFill'] = (index) => {
    const action = formOf(walk.screen, index, settings.cards);
    return action ? walk.formFill(action) : {};
  };
  const result = (ended: Ending, reason: string): BotResult => {
    const { steps, trail, screen } = walk;
    return { ended, reason, steps, trail, screen, coverage };
  };

  try {
    call(bot);
    for (let frame = stack.at(-1); frame; frame = stack.at(-1)) {
      const context = { turn: frame.turn++, coverage, random, getFormFill };
      const suggestion = checkSuggestion(await frame.bot.getTestInput(walk.screen, context), names);
      if (suggestion === 'exitAlgorithm') {
        stack.pop();
        continue;
      }
      walk.spend();
      if (typeof suggestion === 'object' && 'callAlgorithm' in suggestion) call(suggestion.callAlgorithm);
      else await carryOut(suggestion, walk, { cards, random, mayRestart });
    }
    return result('done', 'The bot is done.');
  } catch (thrown) {
    if (!(thrown instanceof End)) throw thrown;
    const name = stack.at(-1)?.name;
    return result(
      thrown.ending,
      name === undefined ? thrown.message : `In the bot "${name}": ${thrown.message}`,
    );
  }
}
