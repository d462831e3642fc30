/** Turns what zod finds into one message: the place, the cause and, for a misspelt name, the nearest valid one. */
import { z } from 'zod';
import { ExpressionError, type Path } from '../expressions/index.js';
import { didYouMean } from '../suggest.js';
import { isMapping, PROTO_STAND_IN } from './schemas.js';

type Issue = z.core.$ZodIssue;

/** As the offset of a mistake: it lies in the last key of the path, not in that key's value. */
export const AT_KEY = -1;

/** `value` as `schema` parses it. A mistake is thrown with its path, which starts with `at`. */
export function validate<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  at: Path,
): z.output<Schema> {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  // Only a second, slower pass has the messages, so that valid projects do not pay for them.
  throw explain(schema.safeParse(value, { error: describe, reportInput: true }).error!.issues, at);
}

/** The mistake of naming what does not exist. */
export function unknownName(kind: string, name: string, valid: Iterable<string>): string {
  const names = [...valid];
  const list = names.length > 0 && names.length <= 12 ? ` Choose from: ${names.join(', ')}.` : '';
  return `Unknown ${kind} ${JSON.stringify(name)}.${didYouMean(name, names) || list}`;
}

function explain(issues: readonly Issue[], at: Path): ExpressionError {
  // A misspelt key also shows as a missing one, and the spelling is the cause.
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0]!;
  const path = [...at, ...issue.path.map((key) => (key === PROTO_STAND_IN ? '__proto__' : (key as string)))];
  if (issue.code === 'unrecognized_keys')
    return new ExpressionError(issue.message, [...path, issue.keys[0]!], AT_KEY);
  const name = path.findLast((key) => typeof key === 'string');
  const subject =
    name === undefined ? 'The project' : `${path.at(-1) === name ? '' : 'An item of '}"${name}"`;
  const kinds = expectedKinds(issue);
  if (kinds === undefined && issue.code === 'invalid_union' && issue.errors.length > 0) {
    const fitting = issue.errors.filter((branch) => !isWrongKind(branch));
    return explain(
      fitting.reduce((best, branch) => (distance(branch) < distance(best) ? branch : best)),
      path,
    );
  }
  if (issue.input === undefined && (kinds || issue.code === 'invalid_value')) {
    return new ExpressionError(`${subject} is missing.`, path);
  }
  if (kinds === undefined)
    return new ExpressionError(`${subject}: ${issue.message.replace(/(?<![.?])$/, '.')}`, path);
  return new ExpressionError(
    `${subject} must be ${[...new Set(kinds)].join(' or ')}, not ${show(issue.input)}.`,
    path,
  );
}

/** How far a value is from one form of a union. */
function distance(issues: readonly Issue[]): number {
  return issues.reduce((sum, issue) => sum + (issue.code === 'unrecognized_keys' ? issue.keys.length : 1), 0);
}

function isWrongKind([issue]: readonly Issue[]): boolean {
  return issue?.path.length === 0 && expectedKinds(issue) !== undefined;
}

const KINDS: Readonly<Record<string, string>> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'a mapping',
  record: 'a mapping',
  null: 'empty',
  nonoptional: 'given',
};

/** The kinds of value that would do, if the kind is what is wrong. */
function expectedKinds(issue: Issue): string[] | undefined {
  if (issue.code === 'invalid_type') return [KINDS[issue.expected] ?? `a ${issue.expected}`];
  if (issue.code !== 'invalid_union' || issue.errors.length === 0 || !issue.errors.every(isWrongKind))
    return undefined;
  return issue.errors.flatMap(([first]) => expectedKinds(first!)!);
}

function show(value: unknown): string {
  if (value === null) return 'empty';
  if (Array.isArray(value)) return 'a list';
  if (isMapping(value)) return 'a mapping';
  // Text is not quoted back: it might be a password in the wrong place.
  return typeof value === 'boolean' ? String(value) : (KINDS[typeof value] ?? `a ${typeof value}`);
}

function describe(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === 'unrecognized_keys') {
    return unknownName(
      'key',
      issue.keys[0]!,
      issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape) : [],
    );
  }
  if (issue.code === 'invalid_value')
    return unknownName('value', String(issue.input), issue.values.map(String));
  if (issue.code === 'too_small' && issue.minimum === 1 && issue.origin !== 'number')
    return 'It must not be empty.';
  return undefined;
}
