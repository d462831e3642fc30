/** The mistakes that can be found in a suggestion or in options without an app. */
import { messageOf, StateglassError } from '../errors.js';
import { unknownName, validate } from '../symbols/validate.js';
import { isBotSource, type BotOptions } from './bot.js';
import { End } from './ending.js';
import { suggestionSchema, topicsIn, type Suggestion } from './suggestion.js';
import { Topics } from './topics.js';

/** What a suggestion may refer to. */
export type Names = Readonly<Record<'bot' | 'card' | 'topic', readonly string[]>>;

export function namesOf({ bots = {}, cards = {}, topics }: BotOptions): Names {
  return { bot: Object.keys(bots), card: Object.keys(cards), topic: new Topics(topics).names };
}

/** The message for the first of `used` that is unknown. */
export function unknownAmong(kind: keyof Names, used: readonly string[], names: Names): string | undefined {
  const unknown = used.find((name) => !names[kind].includes(name));
  return unknown === undefined ? undefined : unknownName(kind, unknown, names[kind]);
}

export function unknownIn(suggestion: Suggestion, names: Names): string | undefined {
  if (typeof suggestion !== 'object') return undefined;
  if ('callAlgorithm' in suggestion) return unknownAmong('bot', [suggestion.callAlgorithm], names);
  const data =
    'fillForm' in suggestion ? suggestion.fillForm : 'submitForm' in suggestion && suggestion.submitForm;
  return typeof data === 'string'
    ? unknownAmong('card', [data], names)
    : unknownAmong('topic', topicsIn(suggestion), names);
}

/** What a bot returned, if that is a suggestion. */
export function checkSuggestion(given: unknown, names: Names): Suggestion {
  if (given === undefined)
    throw new End('illegal', 'getTestInput returned nothing. To end, return "exitAlgorithm".');
  let suggestion: Suggestion;
  try {
    suggestion = validate(suggestionSchema, given, ['suggestion']);
  } catch (thrown) {
    throw new End('illegal', messageOf(thrown));
  }
  const unknown = unknownIn(suggestion, names);
  if (unknown !== undefined) throw new End('illegal', unknown);
  return suggestion;
}

export function checkOptions(bot: unknown, options: BotOptions): Names {
  const refuse = (message: string): never => {
    throw new StateglassError('INVALID_ARGUMENT', message);
  };
  const { bots = {}, topics = {}, forbid = [], maxSteps = 0 } = options;
  if (![typeof bot === 'string' ? [] : bot, ...Object.values(bots)].every(isBotSource)) {
    refuse(
      'A bot is an object with getTestInput(screen), a function that makes one, or a list of suggestions.',
    );
  }
  if (![forbid, ...Object.values(topics)].every(Array.isArray))
    refuse('forbid, and the keywords of each topic, must be lists.');
  if (!Number.isSafeInteger(maxSteps) || maxSteps < 0)
    refuse(`maxSteps must be a whole number from 0, not ${maxSteps}.`);
  const names = namesOf(options);
  const unknown = unknownAmong('topic', forbid, names);
  return unknown === undefined ? names : refuse(unknown);
}
