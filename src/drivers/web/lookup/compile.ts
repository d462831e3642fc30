/** Turns a look-up into a Playwright locator, and asks the page about its matches. */
import type { Frame, Locator } from 'playwright-core';
import { StateglassError } from '../../../errors.js';
import type { Evaluate } from '../../../expressions/index.js';
import { compileWholeNumber } from '../../../symbols/actions/state.js';
import { unknownName, type Compiler, type Query } from '../../../symbols/index.js';
import { inspect, type Sighting, type Wanted } from '../in-page/inspect.js';
import { reasonOf } from '../launch.js';
import type { Settings } from '../settings.js';
import { wasInterrupted, type Tab } from '../tab.js';
import { cssOf, escapeCss, xpathOf } from './escape.js';
import { ROLES } from './roles.js';
import { WAYS, type Lookup, type LookupKeys } from './schema.js';

type Locate = (root: Frame | Locator, query: Query) => Locator;

/** The element that a look-up has found. */
export interface Found extends Sighting {
  readonly locator: Locator;
}

export interface Finder {
  /** For failures. */
  readonly title: string;
  find(tab: Tab, query: Query, wanted?: Wanted): Promise<Found | undefined>;
}

const EXACT = { exact: true };

export function compileLookup(lookup: Lookup, compiler: Compiler): Finder {
  const locate = compile(lookup, compiler, []);
  const title = titleOf(lookup);
  return {
    title,
    async find(tab, query, wanted = {}) {
      for (;;) {
        const all = locate(tab.frame, query);
        try {
          const sighting = await all.evaluateAll(inspect, wanted);
          return sighting && { ...sighting, locator: all.nth(sighting.index) };
        } catch (cause) {
          if (wasInterrupted(cause)) await tab.settle();
          else if (!/selector|XPath/i.test(reasonOf(cause))) throw cause;
          else
            throw new StateglassError(
              'INVALID_PROJECT',
              `The selector ${title} is not valid: ${reasonOf(cause)}.`,
              { cause },
            );
        }
      }
    },
  };
}

/** The entry of `elements` or `pages` that `$name` stands for. */
export function named<Key extends 'elements' | 'pages'>(
  key: Key,
  reference: string,
  compiler: Compiler,
): Settings[Key][string] {
  const all = (compiler.settings as Settings)[key];
  const name = reference.replace(/^\$/, '');
  if (Object.hasOwn(all, name)) return all[name] as Settings[Key][string];
  throw compiler.mistake(unknownName(key.slice(0, -1), name, Object.keys(all)), reference);
}

export function isName(written: string): boolean {
  return /^\$[^{]+$/.test(written);
}

/** `names` are those of the named elements that led here. */
function compile(lookup: Lookup, compiler: Compiler, names: readonly string[]): Locate {
  if (typeof lookup === 'string') {
    if (!isName(lookup))
      return compile(/^\(*\.{0,2}\//.test(lookup) ? { xpath: lookup } : { css: lookup }, compiler, names);
    if (names.includes(lookup)) throw compiler.mistake(`The element ${lookup} is defined by itself.`);
    return compile(named('elements', lookup, compiler), compiler, [...names, lookup]);
  }
  const base = compileWay(lookup, compiler, names);
  const outer = lookup.within === undefined ? undefined : compile(lookup.within, compiler, names);
  const containing = lookup.containing === undefined ? undefined : compiler.text(lookup.containing);
  if (lookup.nth === 0) throw compiler.mistake('"nth" counts from 1.', 0);
  const nth = lookup.nth === undefined ? undefined : compileWholeNumber(lookup.nth, compiler);
  return (root, query) => {
    let locator = base(outer?.(root, query) ?? root, query);
    if (containing) locator = locator.filter({ hasText: containing(query) });
    if (!nth) return locator;
    const place = nth(query);
    return locator.nth(place < 0 ? place : (place || Number.MAX_SAFE_INTEGER) - 1);
  };
}

function compileWay(lookup: LookupKeys, compiler: Compiler, names: readonly string[]): Locate {
  const [way, second] = WAYS.filter((key) => lookup[key] !== undefined);
  if (!way || second)
    throw compiler.mistake(`Name the element by exactly one of ${WAYS.join(', ')}.`, lookup);
  if (lookup.name !== undefined && way !== 'role')
    throw compiler.mistake('"name" goes with "role".', lookup.name);
  const source = lookup[way]!;
  if (way === 'element') return compile(source, compiler, names);
  if (way === 'css' || way === 'xpath') {
    const selector = (way === 'css' ? cssOf : xpathOf)(compiler.template(source));
    return (root, query) => root.locator(`${way}=${selector(query)}`);
  }
  if (way === 'role') {
    if (!ROLES.includes(source)) throw compiler.mistake(unknownName('role', source, ROLES), source);
    const name = lookup.name === undefined ? undefined : compiler.text(lookup.name);
    return (root, query) => root.getByRole(source as 'button', { name: name?.(query), ...EXACT });
  }
  return byText(way, compiler.text(source), (compiler.settings as Settings).testId);
}

function byText(
  way: 'text' | 'link' | 'label' | 'placeholder' | 'testId',
  text: Evaluate<string>,
  testId: string,
): Locate {
  switch (way) {
    case 'text':
      return (root, query) => root.getByText(text(query), EXACT);
    case 'link':
      return (root, query) => root.locator('css=a, [role=link]').filter({ hasText: wholeText(text(query)) });
    case 'label':
      return (root, query) => root.getByLabel(text(query), EXACT);
    case 'placeholder':
      return (root, query) => root.getByPlaceholder(text(query), EXACT);
    case 'testId':
      return (root, query) => root.locator(`css=[${testId}="${escapeCss(text(query))}"]`);
  }
}

function wholeText(text: string): RegExp {
  const escape = (sign: string): string => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const words = text.trim().split(/\s+/);
  return new RegExp(`^\\s*${words.map((word) => word.replace(/\W/g, escape)).join('\\s+')}\\s*$`);
}

function titleOf(lookup: Lookup): string {
  if (typeof lookup === 'string') return lookup;
  const way = WAYS.find((key) => lookup[key] !== undefined)!;
  const parts = (['name', 'containing', 'nth'] as const).flatMap((key) =>
    lookup[key] === undefined ? [] : [`${key} "${lookup[key]}"`],
  );
  const first = ['element', 'css', 'xpath'].includes(way) ? lookup[way] : `${way} "${lookup[way]}"`;
  return [first, ...parts, ...(lookup.within ? [`within ${titleOf(lookup.within)}`] : [])].join(' ');
}
