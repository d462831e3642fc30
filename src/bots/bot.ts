import type { Random } from '../random.js';
import type { FormValues } from './app.js';
import type { Coverage } from './coverage.js';
import type { Screen } from './screen.js';
import type { Card, Suggestion } from './suggestion.js';
import type { TopicTable } from './topics.js';

export interface BotContext {
  /** How many suggestions the bot has made since it was started or called. */
  readonly turn: number;
  readonly coverage: Coverage;
  /** Seeded, so that a run can be repeated. */
  readonly random: Random;
  /** Data for the form whose action has this index, or else for the one that a card fits best. */
  getFormFill(form?: number): FormValues;
}

export interface Bot {
  getTestInput(screen: Screen, context: BotContext): Suggestion | Promise<Suggestion>;
}

/** A bot, a function that makes a new one for each run and each call, or a list of suggestions to make in turn. */
export type BotSource = Bot | (() => Bot) | readonly Suggestion[];

export interface BotOptions {
  /** The bots that `callAlgorithm` can call. */
  readonly bots?: Readonly<Record<string, BotSource>> | undefined;
  /** Data for forms, by a name of your choice. */
  readonly cards?: Readonly<Record<string, Card>> | undefined;
  /** Keywords to add to the built-in topics, and further topics. */
  readonly topics?: TopicTable | undefined;
  /** Topics whose actions are not legal. Default: none. */
  readonly forbid?: readonly string[] | undefined;
  /** Whether fields that the bot gives no data for are filled as by `getFormFill`. Default: false. */
  readonly autoFill?: boolean | undefined;
  /** Each suggestion is a step, and so is each further move of a `reach`. Default: 100. */
  readonly maxSteps?: number | undefined;
}

export function isBotSource(value: unknown): value is BotSource {
  return Array.isArray(value) || typeof value === 'function' || isBot(value);
}

export function isBot(value: unknown): value is Bot {
  return typeof (value as Partial<Bot> | null | undefined)?.getTestInput === 'function';
}

export function startBot(source: BotSource): Bot {
  if (typeof source === 'function') return source();
  return isBot(source) ? source : { getTestInput: (_, { turn }) => source[turn] ?? 'exitAlgorithm' };
}
