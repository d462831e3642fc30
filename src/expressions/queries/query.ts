/** What JSONPath, XPath and jq share. A computed value enters a query only as a literal, never as code. */
import type { Parameter } from '../definition.js';
import { parseJson } from '../json.js';
import { jsonOf, lastMessage } from '../message.js';
import type { Scope } from '../scope.js';
import type { Site } from '../site.js';
import { partsOf } from '../syntax/tree.js';
import { refuse, toText, typeOf } from '../values.js';

export interface Found {
  readonly values: readonly unknown[];
  /** Whether the query is of a kind that can find several values. */
  readonly plural: boolean;
  /** The query as its author wrote it, more or less. */
  readonly source: string;
}

export type CompiledQuery<I> = (input: I) => Found;

export interface Dialect<I> {
  /** Matches, globally, each string literal and each `HOLE` outside one. */
  readonly tokens: RegExp;
  /** Such a token with its holes filled by `next()`. */
  fill(token: string, next: () => unknown): string;
  compile(source: string, site: Site): (input: I) => Omit<Found, 'source'>;
  /** Makes a bad query an error at load. */
  check(source: string, site: Site, offset: number): void;
}

export const HOLE = '\0';

export function queryIn<I>(dialect: Dialect<I>): Parameter<CompiledQuery<I>> {
  return {
    bind([node], site) {
      const parts = partsOf(node!);
      const holes = parts.flatMap((part) => (typeof part === 'string' ? [] : [site.compile(part)]));
      const outline = parts
        .map((part) => (typeof part === 'string' ? part : HOLE))
        .join('')
        .trim();
      const source = outline.replaceAll(HOLE, '${...}');
      const filled = (values: unknown[]): string =>
        outline.replace(dialect.tokens, (token) =>
          token.includes(HOLE) ? dialect.fill(token, () => values.shift()) : token,
        );
      const build = (values: unknown[]): CompiledQuery<I> => {
        const run = dialect.compile(filled(values), site);
        return (input) => ({ ...run(input), source });
      };

      dialect.check(filled(holes.map(() => 1)), site, node!.offset);
      let constant: CompiledQuery<I> | undefined;
      return holes.length > 0
        ? (scope) => build(holes.map((hole) => hole(scope)))
        : () => (constant ??= build([]));
    },
  };
}

/** For languages with JSON's strings. Every character is escaped, so none can mean anything wherever it lands. */
export function fillJson(token: string, next: () => unknown): string {
  const escaped = (value: unknown): string =>
    toText(value).replace(/[^]/g, (char) =>
      // JSONPath takes the short escapes of control characters only.
      char < ' '
        ? JSON.stringify(char).slice(1, -1)
        : `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
  if (token !== HOLE) return token.replaceAll(HOLE, () => escaped(next()));
  const value = next() ?? null;
  return ['null', 'number', 'boolean'].includes(typeOf(value)) ? toText(value) : `"${escaped(value)}"`;
}

/** A text is read as JSON; anything else is data already. */
export function toJsonData(value: unknown): unknown {
  const json = typeof value === 'string' ? parseJson(value) : value;
  return json === undefined ? refuse('The input is not JSON.') : json;
}

export function jsonBody(scope: Scope): unknown {
  const json = jsonOf(lastMessage(scope));
  return json === undefined ? refuse('The body is not JSON.') : json;
}
