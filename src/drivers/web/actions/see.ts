/** Checks on the page: at once with `see`, or until they hold with `waitFor`. */
import { z } from 'zod';
import {
  defineAction,
  dictionary,
  duration,
  failureIf,
  text,
  type Compiler,
  type Query,
} from '../../../symbols/index.js';
import { compileLookup, named, type Found } from '../lookup/compile.js';
import { hasLookup, onElement } from '../lookup/schema.js';
import type { WebSession } from '../session.js';
import type { Tab } from '../tab.js';

const STATES = {
  present: (found) => found !== undefined,
  absent: (found) => found === undefined,
  visible: (found) => found?.visible === true,
  hidden: (found) => found?.visible !== true,
  clickable: (found) => found?.point !== undefined && found.enabled,
  enabled: (found) => found?.enabled === true,
  disabled: (found) => found?.enabled === false,
  checked: (found) => found?.checked === true,
  unchecked: (found) => found?.checked === false,
  focused: (found) => found?.focused === true,
} satisfies Record<string, (found: Found | undefined) => boolean>;

const oneOrMore = z.union([text, z.array(text).min(1)]);

const shape = z
  .object({
    is: z.enum(Object.keys(STATES) as (keyof typeof STATES)[]),
    count: text.describe('How many elements match.'),
    reads: text.describe('The whole text of the element, or of the page.'),
    contains: oneOrMore.describe('A part of that text.'),
    regex: oneOrMore.describe('A regular expression that is found in it.'),
    value: text.describe('The value of a field.'),
    html: text.describe('The markup inside the element.'),
    attributes: dictionary(text),
    title: text,
    url: text.describe("The page's URL. One that starts with / is compared with all after the origin."),
    status: text.describe("The HTTP status of the page's document."),
    page: z.string().describe('One of `pages`: its path is open, and it shows its element.'),
  })
  .partial().shape;

const seeSchema = onElement(shape);

type Args = z.output<typeof seeSchema>;
/** Says what differed, if anything. */
type Check = (tab: Tab, query: Query, session: WebSession) => Promise<string | undefined>;

function compileChecks(args: Args, compiler: Compiler): Check {
  const checks = [...pageChecks(args, compiler), ...elementChecks(args, compiler)];
  if (checks.length === 0) throw compiler.mistake('Name an element, or give something to check.');
  return async (...context) => {
    for (const check of checks) {
      const difference = await check(...context);
      if (difference !== undefined) return difference;
    }
    return undefined;
  };
}

function pageChecks(args: Args, compiler: Compiler): Check[] {
  const facts = {
    title: ({ page }: Tab) => page.title(),
    status: ({ status }: Tab) => String(status),
    url: ({ page }: Tab) =>
      args.url!.startsWith('/') ? page.url().replace(/^\w+:\/\/[^/]*/, '') : page.url(),
  };
  const checks = (['title', 'status', 'url'] as const).flatMap((key): Check[] => {
    if (args[key] === undefined) return [];
    const differs = compiler.pattern(args[key]);
    return [async (tab, query) => about(`the ${key}`, differs(await facts[key](tab), query))];
  });
  if (args.page === undefined) return checks;
  const { path, shows } = named('pages', args.page, compiler);
  const target = compiler.url(path);
  const isOpen: Check = ({ page }, query, session) => {
    const [actual, expected] = [new URL(page.url()), target(query, session.url)];
    const parts = (['origin', 'pathname', 'search', 'hash'] as const).filter((part) => expected[part] !== '');
    const isSame = parts.every((part) => actual[part] === expected[part]);
    return Promise.resolve(isSame ? undefined : `the page is ${actual.href}, and not ${expected.href}`);
  };
  return [
    ...checks,
    isOpen,
    ...(shows === undefined
      ? []
      : elementChecks(typeof shows === 'string' ? { element: shows } : shows, compiler)),
  ];
}

function elementChecks(args: Args, compiler: Compiler): Check[] {
  const { reads, contains, regex, value, html, attributes, count } = args;
  const hasText = [reads, contains, regex].some((check) => check !== undefined);
  const hasOther = [value, html, attributes, count, args.is].some((check) => check !== undefined);
  if (!hasLookup(args) && !hasText && !hasOther) return [];
  const finder = compileLookup(hasLookup(args) || hasOther ? args : ':root', compiler);
  const state = args.is ?? (hasOther || !hasLookup(args) ? undefined : 'visible');
  const textDiffers = hasText ? compiler.checks({ text: reads, contains, regex }) : undefined;
  const countDiffers = count === undefined ? undefined : compiler.pattern(count);
  const valueDiffers = value === undefined ? undefined : compiler.pattern(value);
  const htmlDiffers = html === undefined ? undefined : compiler.pattern(html);
  const attributesDiffer = attributes && compileFacts(attributes, compiler);
  const compare = (found: Found | undefined, query: Query): string | undefined => {
    if (state && !STATES[state](found)) return found ? `it is not ${state}` : 'it is not there';
    const number = about('the count', countDiffers?.(String(found?.count ?? 0), query));
    if (!found)
      return (
        number ?? ((textDiffers ?? valueDiffers ?? htmlDiffers ?? attributesDiffer) && 'it is not there')
      );
    return (
      number ??
      textDiffers?.({ text: found.text }, query) ??
      about('the value', valueDiffers?.(found.value, query)) ??
      about('the markup', htmlDiffers?.(found.html, query)) ??
      attributesDiffer?.(new Map(found.attributes), query)
    );
  };
  const wanted = { text: hasText, html: html !== undefined, point: state === 'clickable' };
  return [async (tab, query) => about(finder.title, compare(await finder.find(tab, query, wanted), query))];
}

/** Compares the facts that `expected` names, whatever others there are. */
export function compileFacts(
  expected: Readonly<Record<string, string | undefined>>,
  compiler: Compiler,
): (facts: ReadonlyMap<string, string>, query: Query) => string | undefined {
  const patterns = Object.entries(expected).map(([name, value]) => [name, compiler.pattern(value)] as const);
  return (facts, query) =>
    patterns.map(([name, differs]) => about(name, differs(facts.get(name), query))).find(Boolean);
}

function about(subject: string, difference: string | undefined): string | undefined {
  return difference && `${subject}: ${difference}`;
}

export const see = defineAction({
  schema: seeSchema.describe('Checks an element or the page, as it is now.'),
  compile(args, compiler) {
    const check = compileChecks(args, compiler);
    return (query: Query, session: WebSession) =>
      session.look(query, async (tab) => failureIf(await check(tab, query, session)));
  },
});

const POLL = 40;

export const waitFor = defineAction({
  schema: onElement({ ...shape, timeout: duration.default(10_000) }).describe(
    'Waits until the checks of `see` hold.',
  ),
  compile(args, compiler) {
    const check = compileChecks(args, compiler);
    return async (query: Query, session: WebSession) => {
      let deadline: number | undefined;
      for (let isFirst = true; ; isFirst = false) {
        const isLast = performance.now() >= (deadline ?? Infinity); // so the last look comes after the deadline
        const outcome = await session.look(query, async (tab) => failureIf(await check(tab, query, session)));
        if (!outcome) return isFirst ? undefined : session.act(query, () => Promise.resolve());
        if (isLast || session.dialog) return outcome;
        deadline ??= performance.now() + args.timeout;
        await query.sleep(POLL);
      }
    };
  },
});
