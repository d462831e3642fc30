/** Regular expressions run on what a system sent, so they go to RE2, whose time is linear in the text. */
import type { RE2JS } from 're2js';
import { messageOf } from '../errors.js';
import type { Parameter } from './definition.js';
import { onDemand } from './libraries.js';
import { partsOf } from './syntax/tree.js';
import { refuse, toText } from './values.js';

const re2 = onDemand('re2js');

export function compileRegex(source: string): RE2JS {
  try {
    return re2().RE2JS.compile(source);
  } catch (thrown) {
    const hint = /\(\?<?[=!]|\\[1-9]/.test(source) ? ' Lookaround and backreferences are not supported.' : '';
    return refuse(
      `Bad regular expression: ${messageOf(thrown).replace(/^error parsing regexp: /, '')}.${hint}`,
    );
  }
}

/** A regular expression as JavaScript and JSON Schema write it. */
export const compileScriptRegex = (source: string): RE2JS =>
  compileRegex(re2().RE2JS.translateRegExp(source));

/** A computed value inside a regular expression matches itself, whatever characters it holds. */
export function regexWithGroup(group: string | undefined): Parameter<RE2JS> {
  return {
    bind([node], site) {
      const parts = partsOf(node!);
      const sample = site.atLoad(node!.offset, () =>
        compileRegex(parts.map((part) => (typeof part === 'string' ? part : '1')).join('')),
      );
      if (group !== undefined && !hasGroup(sample, group))
        site.fail(`This has no group ${group}.`, node!.offset);
      if (parts.every((part) => typeof part === 'string')) return () => sample;
      const pieces = parts.map((part) => (typeof part === 'string' ? part : site.compile(part)));
      const quote = (value: unknown): string => re2().RE2JS.quote(toText(value)).replaceAll('-', '\\-');
      return (scope) =>
        compileRegex(
          pieces.map((piece) => (typeof piece === 'string' ? piece : quote(piece(scope)))).join(''),
        );
    },
  };
}

export const regex = regexWithGroup(undefined);

/** The text of a group, by number or name, in the first match. The default is group 1, or else the whole match. */
export function findGroup(pattern: RE2JS, text: string, group: string | undefined): string {
  const key =
    group === undefined ? Math.min(1, pattern.groupCount()) : /^\d+$/.test(group) ? Number(group) : group;
  const matcher = pattern.matcher(text);
  if (!matcher.find()) refuse(`Nothing matches /${pattern.pattern()}/.`);
  return (
    (hasGroup(pattern, String(key)) ? matcher.group(key) : null) ?? refuse(`Group ${key} matched nothing.`)
  );
}

export function hasGroup(pattern: RE2JS, group: string): boolean {
  return /^\d+$/.test(group)
    ? Number(group) <= pattern.groupCount()
    : Object.hasOwn(pattern.namedGroups(), group);
}
