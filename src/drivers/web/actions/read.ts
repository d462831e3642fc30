/** Takes values out of the page, and runs the project's own scripts in it. */
import { Script } from 'node:vm';
import { z } from 'zod';
import { messageOf } from '../../../errors.js';
import { EvaluationFailure } from '../../../expressions/index.js';
import { defineAction, dictionary, text, type Compiler, type Query } from '../../../symbols/index.js';
import { compileLookup } from '../lookup/compile.js';
import { present, refuse } from '../lookup/reach.js';
import { hasLookup, onElement } from '../lookup/schema.js';
import type { WebSession } from '../session.js';
import { wasInterrupted, type Tab } from '../tab.js';

const sourceSchema = onElement({
  get: z
    .enum(['text', 'value', 'count', 'html', 'title', 'url'])
    .optional()
    .describe('By default, the text.'),
  attribute: text.optional(),
  cookie: text.optional().describe("The name of one of the page's cookies."),
});

function compileSource(
  args: z.output<typeof sourceSchema>,
  compiler: Compiler,
): (tab: Tab, query: Query) => Promise<unknown> {
  const [first, second] = (['get', 'attribute', 'cookie'] as const).filter((key) => args[key] !== undefined);
  if (second) throw compiler.mistake(`Give "${first}" or "${second}", not both.`, args);
  const { get = 'text' } = args;
  if (hasLookup(args) && (first === 'cookie' || get === 'title' || get === 'url'))
    throw compiler.mistake('A cookie, a title and a URL belong to the page, so name no element.', args);
  if (get === 'title') return ({ page }) => page.title();
  if (get === 'url') return ({ page }) => Promise.resolve(page.url());
  if (args.cookie !== undefined) {
    const name = compiler.text(args.cookie);
    return async ({ page }, query) => {
      const cookie = (await page.context().cookies(page.url())).find((one) => one.name === name(query));
      if (!cookie) throw new EvaluationFailure(`there is no cookie ${name(query)}`);
      return cookie.value;
    };
  }
  const finder = compileLookup(hasLookup(args) ? args : ':root', compiler);
  if (get === 'count') return async (tab, query) => (await finder.find(tab, query))?.count ?? 0;
  const attribute = args.attribute === undefined ? undefined : compiler.text(args.attribute);
  return async (tab, query) => {
    const found = await present(finder, tab, query, { text: get === 'text', html: get === 'html' });
    if (attribute)
      return (
        new Map(found.attributes).get(attribute(query)) ??
        refuse(finder, `has no attribute ${attribute(query)}`)
      );
    return found[get] ?? refuse(finder, 'has no value');
  };
}

export const read = defineAction({
  schema: dictionary(sourceSchema).describe(
    "Sets variables from an element's text, value, attribute or count.",
  ),
  compile(args, compiler) {
    const sources = Object.entries(args).map(
      ([name, source]) => [name, compileSource(source, compiler)] as const,
    );
    for (const [name] of sources) compiler.sets(name);
    return (query: Query, session: WebSession) =>
      session.look(query, async (tab) => {
        for (const [name, source] of sources) query.setVariable(name, await source(tab, query));
      });
  },
});

const longScript = z.strictObject({
  run: z.string().describe('The body of an async function. It is no template: values come through `args`.'),
  args: z.unknown().optional().describe('Data, which the script gets as `args`.'),
  as: text.optional().describe('A variable for what it returns.'),
});

export const script = defineAction({
  schema: z
    .union([z.string().transform((run) => longScript.parse({ run })), longScript])
    .describe('Runs JavaScript in the page. It fails if that throws.'),
  compile({ run, args, as }, compiler) {
    const code = `(async function (args) {\n${run}\n})`;
    try {
      new Script(code); // parses, and runs nothing
    } catch (thrown) {
      throw compiler.mistake(`This script is not valid: ${messageOf(thrown)}.`, run);
    }
    const values = compiler.value(args ?? null);
    if (as !== undefined) compiler.sets(as);
    return (query: Query, session: WebSession) =>
      session.act(query, async (tab) => {
        const call = `${code}(JSON.parse(${JSON.stringify(JSON.stringify(values(query)))}))`;
        const take = as === undefined ? '() => ({})' : '(value) => ({ json: JSON.stringify(value) })';
        const { json, thrown } = await tab.frame
          .evaluate<Result>(`${call}.then(${take}).catch((error) => ({ thrown: String(error) }))`)
          .catch((cause: unknown): Result => {
            if (!wasInterrupted(cause)) throw cause;
            return as === undefined ? {} : { thrown: 'an error, as the page was left' };
          });
        if (thrown === undefined)
          return as === undefined ? undefined : query.setVariable(as, JSON.parse(json ?? 'null'));
        await tab.settle();
        return { failure: `the script threw ${thrown}` };
      });
  },
});

interface Result {
  readonly json?: string;
  readonly thrown?: string;
}
