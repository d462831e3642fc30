/** The data in one file of a document, and the line of each value. */
import { StateglassError, withoutPlace } from '../../errors.js';
import { MAX_DEPTH, parseJson } from '../../expressions/index.js';
import { placeAt } from '../../formats/place.js';
import { parseYaml } from '../../project/yaml.js';
import type { Locate } from '../../symbols/context.js';

/** Counted with aliases expanded. */
const YAML_VALUES = 1_000_000;
const JSON_VALUES = 4_000_000;

interface Parsed {
  readonly value: unknown;
  readonly locate: Locate;
}

export interface File extends Parsed {
  /** Where it came from, after redirects. */
  readonly url: URL;
}

export function parse(text: string, file: string): Parsed {
  if (/^\s*<(?:!doctype html|html|head|body|!--)/i.test(text))
    throw new StateglassError(
      'INVALID_FILE',
      `This is a web page, not an API document. ${pageAdvice(text)}`,
      {
        place: { file },
      },
    );
  if (/^\s*[[{]/.test(text)) checkJsonLimits(text, file);
  try {
    // JSON is YAML too, but its own parser is many times faster. That of YAML says where broken JSON is wrong.
    const value = parseJson(text);
    if (value !== undefined) return { value, locate: jsonLocator(text, file) };
    return parseYaml(text, file, { isForeign: true, valueLimit: YAML_VALUES });
  } catch (thrown) {
    if (!(thrown instanceof StateglassError) || thrown.code !== 'INVALID_PROJECT') throw thrown;
    throw new StateglassError('INVALID_FILE', withoutPlace(thrown), { place: thrown.place });
  }
}

/** `JSON.parse` cannot be stopped, so this goes before it. */
function checkJsonLimits(text: string, file: string): void {
  const refuse = (offset: number, message: string): never => {
    throw new StateglassError('LIMIT_EXCEEDED', message, { place: placeAt(text, offset, file) });
  };
  for (let at = 0, depth = 0, values = 0; at < text.length; at++) {
    const char = text[at];
    if (char === '"') at = endOfString(text, at);
    else if (char === '}' || char === ']') depth--;
    else if (char === '{' || char === '[' || char === ',') {
      if (char !== ',' && ++depth > MAX_DEPTH)
        refuse(at, `Values nest deeper than the limit of ${MAX_DEPTH}.`);
      if (++values > JSON_VALUES)
        refuse(at, `The file holds more than the limit of ${JSON_VALUES.toLocaleString('en')} values.`);
    }
  }
}

/** Where the quote is that closes the one at `start`. */
function endOfString(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
  return at;
}

/** The pages of Swagger UI, Redoc and Scalar often name the document that they show. */
function pageAdvice(html: string): string {
  const named =
    /\b(?:url|source)["']?\s{0,9}[:=]\s{0,9}["']([\w./:~-]{1,200}(?:\.json|\.ya?ml|api-docs))["']/i.exec(
      html,
    );
  return named
    ? `Give the address of the document that it shows, which seems to be ${named[1]}.`
    : 'Give the address of the JSON or YAML itself, such as /openapi.json or /v3/api-docs.';
}

/** Scans only the objects and lists on the way to a value, each once. */
function jsonLocator(text: string, file: string): Locate {
  const scanned = new Map<number, Map<string, number>>();
  return (path) => {
    let offset = text.search(/\S/);
    for (const step of path) {
      if (!scanned.has(offset)) scanned.set(offset, childrenAt(text, offset));
      const next = scanned.get(offset)!.get(String(step));
      if (next === undefined) break;
      offset = next;
    }
    return placeAt(text, offset, file);
  };
}

/** Where each value starts in the object or list at `start` of valid JSON. */
function childrenAt(text: string, start: number): Map<string, number> {
  const children = new Map<string, number>();
  const isList = text[start] === '[';
  if (!isList && text[start] !== '{') return children;
  let key = isList ? '0' : undefined;
  let lastText = '';
  for (let at = start + 1, depth = 1; depth > 0; at++) {
    const char = text[at]!;
    if (char <= ' ') continue;
    if (key !== undefined) children.set(key, at);
    key = undefined;
    if (char === '"') {
      const opening = at;
      at = endOfString(text, at);
      if (depth === 1) lastText = text.slice(opening, at + 1);
    } else if (char === '{' || char === '[') depth++;
    else if (char === '}' || char === ']') depth--;
    else if (depth === 1 && char === ':') key = JSON.parse(lastText) as string;
    else if (depth === 1 && char === ',' && isList) key = String(children.size);
  }
  return children;
}
