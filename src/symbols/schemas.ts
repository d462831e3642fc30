/** The pieces that the schemas of actions and settings share. */
import { z } from 'zod';
import { isExact } from '../expressions/index.js';

/** Text, which YAML may have read as a number or a boolean. */
export const text = z.union([z.string(), z.number(), z.boolean()]).transform(String);

/** Steps inside an action. Each is checked by its own action's schema when `compiler.steps` gets the list. */
export const steps = z.array(z.unknown().meta({ id: 'step' })) as unknown as z.ZodType<
  readonly unknown[],
  readonly NestedStep[]
>;

/** In the type of a schema's input, this stands for any step. */
export interface NestedStep {
  readonly nestedStep: true;
}

const DURATION = /^(\d+(?:\.\d+)?) ?(ms|s|m|h)?$/;
const UNITS: Readonly<Record<string, number>> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };
const DAY = 86_400_000;

/** A time such as `250ms`, `1.5s` or `2m`, or a number of milliseconds. It parses to milliseconds. */
export const duration = z
  .union([z.number().min(0), z.string().regex(DURATION, 'Write a time such as 250ms, 1.5s or 2m.')])
  .transform((value) => {
    if (typeof value === 'number') return value;
    const [, amount, unit = 'ms'] = DURATION.exec(value)!;
    return Number(amount) * UNITS[unit]!;
  })
  .refine((milliseconds) => milliseconds <= DAY, 'A time may be 24h at most.');

/** Zod drops the key `__proto__`, so it goes through under this one. */
export const PROTO_STAND_IN = '\0__proto__';

/** A mapping from names of the user's choice. Use it for `z.record`, which loses the name `__proto__`. */
export function dictionary<Value extends z.ZodType>(
  value: Value,
): z.ZodType<Record<string, z.output<Value>>, Readonly<Record<string, z.input<Value>>>> {
  return z
    .preprocess((input) => renameKey(input, '__proto__', PROTO_STAND_IN), z.record(z.string(), value))
    .transform((output) => renameKey(output, PROTO_STAND_IN, '__proto__')) as never;
}

function renameKey(value: unknown, from: string, to: string): unknown {
  if (!isMapping(value) || !Object.hasOwn(value, from)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key === from ? to : key, item]));
}

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !isExact(value);
}
