/** What a bot may ask for. It is plain data, so a bot can be a list in a project file. */
import { z } from 'zod';
import { dictionary, text } from '../symbols/schemas.js';
import type { PlatformAction } from './app.js';

/** Values by what they are, such as `{ username: 'ada' }`. Each goes to the fields that its key matches. */
export type Card = Readonly<Record<string, string | number | boolean>>;

/** Which actions `crawl` chooses among: by topic, by op, those not yet tried in this state, or all. */
export type Criterion =
  | { readonly topic: string | readonly string[] }
  | { readonly op: string | readonly string[] }
  | 'coverage'
  | 'random';

export type Goal =
  | { readonly actionTopic: string }
  | { readonly actionOp: string }
  | { readonly stateTopic: string }
  | { readonly state: number };

export type Suggestion =
  | number
  | PlatformAction
  | 'crawl'
  | { readonly crawl: readonly Criterion[] }
  | { readonly reach: Goal }
  /** Data, or the name of a card. `form` is the index of the form's action; by default, the form that fits best. */
  | { readonly fillForm: Card | string; readonly form?: number | undefined }
  | { readonly submitForm: Card | string; readonly form?: number | undefined }
  | { readonly callAlgorithm: string }
  | 'exitAlgorithm';

const names = z.union([z.string(), z.array(z.string())]);
const word = <const Words extends readonly [string, ...string[]]>(
  ...words: Words
): z.ZodType<Words[number], string> => z.string().pipe(z.enum(words)).meta({ enum: words });

export const cardSchema = dictionary(text);
const data = z.union([z.string(), cardSchema]);
const form = z.int().optional();

const criterion = z.union([
  word('coverage', 'random'),
  z.strictObject({ topic: names }),
  z.strictObject({ op: names }),
]);

const goal = z.union([
  z.strictObject({ actionTopic: z.string() }),
  z.strictObject({ actionOp: z.string() }),
  z.strictObject({ stateTopic: z.string() }),
  z.strictObject({ state: z.int().min(0) }),
]);

export const suggestionSchema = z.union([
  z.number(),
  word('back', 'reload', 'restart', 'crawl', 'exitAlgorithm'),
  z.strictObject({ crawl: z.array(criterion) }),
  z.strictObject({ reach: goal }),
  z.strictObject({ fillForm: data, form }),
  z.strictObject({ submitForm: data, form }),
  z.strictObject({ callAlgorithm: z.string() }),
]) as z.ZodType<Suggestion, Suggestion>;

/** The topics that a suggestion speaks of. */
export function topicsIn(suggestion: Suggestion): string[] {
  if (typeof suggestion !== 'object') return [];
  if ('crawl' in suggestion)
    return suggestion.crawl.flatMap((one) => (typeof one === 'object' && 'topic' in one ? one.topic : []));
  if (!('reach' in suggestion)) return [];
  const { reach } = suggestion;
  return 'actionTopic' in reach ? [reach.actionTopic] : 'stateTopic' in reach ? [reach.stateTopic] : [];
}
