/** Where `capture` takes a value from. */
import { z } from 'zod';
import {
  findGroup,
  headerOf,
  jq,
  jsonBody,
  jsonPath,
  lastMessage,
  orElse,
  own,
  regexWithGroup,
  textOf,
  toJsonData,
  toText,
  xpath,
  type Evaluate,
  type Found,
} from '../../expressions/index.js';
import { isMapping } from '../schemas.js';
import { fail, inside, type CheckContext } from './check.js';
import { namespaces } from './schema.js';

const KINDS = ['value', 'header', 'cookie', 'jsonPath', 'xpath', 'jq', 'regex'] as const;
type Kind = (typeof KINDS)[number];

/** The settings that only some kinds of source have. */
const SETTINGS: Record<string, readonly Kind[]> = {
  from: ['jsonPath', 'xpath', 'jq', 'regex'],
  all: ['jsonPath', 'xpath', 'jq'],
  group: ['regex'],
  namespaces: ['xpath'],
};

export const sourceSchema = z
  .strictObject({
    value: z.unknown().describe('A value, whose texts are templates.'),
    header: z.string().describe('A header of the last message.'),
    cookie: z.string().describe('A cookie.'),
    jsonPath: z.string().describe('The first value that a JSONPath finds.'),
    xpath: z.string().describe('The first value that an XPath finds.'),
    jq: z.string().describe('The first result of a jq program.'),
    regex: z.string().describe('A group in the first match of a regular expression.'),
    group: z
      .union([z.int().min(0), z.string()])
      .describe('Its number or name. Default: 1, or 0 if there are no groups.'),
    from: z.string().describe('What to search. Default: the body of the last message.'),
    all: z.boolean().describe('Takes a list of all that is found.'),
    namespaces,
    default: z.unknown().describe('The value if nothing is found. Without one, the step fails.'),
  })
  .partial()
  .superRefine((source, context) => {
    const [kind, second] = KINDS.filter((key) => source[key] !== undefined);
    if (!kind || second)
      return context.addIssue({ code: 'custom', message: `Give exactly one of ${KINDS.join(', ')}.` });
    for (const [key, kinds] of Object.entries(SETTINGS)) {
      if (own(source, key) === undefined || kinds.includes(kind)) continue;
      context.addIssue({
        code: 'custom',
        path: [key],
        message: `"${key}" goes with ${kinds.join(', ')}, not with ${kind}.`,
      });
    }
  });

export type Source = z.output<typeof sourceSchema>;
type Context = Omit<CheckContext, 'readFile'>;

/** What it gives throws an `EvaluationFailure` if nothing is found and there is no default. */
export function compileSource(source: Source, context: Context): Evaluate {
  const find = compileFinder(source, context);
  if (source.default === undefined) return find;
  const attempt = orElse(find, undefined);
  const otherwise = context.language.value(source.default, [...context.at, 'default']);
  return (scope) => {
    const value = attempt(scope);
    return value === undefined ? otherwise(scope) : value;
  };
}

function compileFinder(source: Source, context: Context): Evaluate {
  const { language } = context;
  const kind = KINDS.find((key) => source[key] !== undefined)!;
  const { at } = inside(context, kind);
  if (kind === 'value') return language.value(source.value, at);

  const written = source[kind]!;
  const from = source.from === undefined ? undefined : language.value(source.from, [...context.at, 'from']);
  const text: Evaluate<string> = (scope) => (from ? toText(from(scope)) : textOf(lastMessage(scope)));
  const pick = ({ values }: Found): unknown =>
    source.all ? values : values.length > 0 ? values[0] : fail(`Nothing is found at ${written}.`);

  switch (kind) {
    case 'header':
    case 'cookie': {
      const template = language.template(written, at);
      return (scope) => {
        const [message, name] = [lastMessage(scope), template.text(scope)];
        const cookies = own(message.fields, 'cookies');
        const value =
          kind === 'header' ? headerOf(message, name) : isMapping(cookies) ? own(cookies, name) : undefined;
        return value ?? fail(`There is no ${kind} ${name}.`);
      };
    }
    case 'jsonPath':
    case 'jq': {
      const query = language.argument(kind === 'jq' ? jq : jsonPath, written, at);
      return (scope) => pick(query(scope)(from ? toJsonData(from(scope)) : jsonBody(scope)));
    }
    case 'xpath': {
      const query = language.argument(xpath, written, at, { namespaces: source.namespaces });
      return (scope) => pick(query(scope)(text(scope)));
    }
    case 'regex': {
      const group = source.group === undefined ? undefined : String(source.group);
      const pattern = language.argument(regexWithGroup(group), written, at);
      return (scope) => findGroup(pattern(scope), text(scope), group);
    }
  }
}
