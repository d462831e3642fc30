import { isUtf8 } from 'node:buffer';
import { z } from 'zod';
import { StateglassError } from '../../errors.js';
import { toText } from '../../expressions/index.js';
import { dictionary, text } from '../../symbols/index.js';

/** Headers to send, by lower-case name. */
export type HeaderMap = Map<string, string | string[]>;

/** Headers that came, by lower-case name. */
export type ReceivedHeaders = Record<string, string | string[] | undefined>;

/** Names with values, as in a query or a form. A list repeats the name, and null leaves it out. */
export const parameters = dictionary(z.union([text, z.array(text), z.null()]));

/** The bytes of all headers that come in one message. Chromium has the same limit. */
export const HEADER_LIMIT = 256 * 1024;

export function headersTooLarge(of: 'request' | 'response'): StateglassError {
  const message = `The headers of a ${of} are larger than the limit of ${HEADER_LIMIT / 1024} KB.`;
  return new StateglassError('LIMIT_EXCEEDED', message);
}

export const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
const NOT_PLAIN = /[^\t -~]/;
// eslint-disable-next-line no-control-regex
const CONTROL = /[\0-\x08\n-\x1f\x7f]/;

export function pairsOf(mapping: unknown): [string, string][] {
  return Object.entries(mapping ?? {}).flatMap(([name, value]) =>
    [value ?? []].flat().map((item): [string, string] => [name, toText(item)]),
  );
}

/** Lays `mapping` over `headers`. Null removes a header. */
export function setHeaders(headers: HeaderMap, mapping: unknown): void {
  if (mapping === undefined) return;
  for (const [name, value] of Object.entries(mapping as object)) {
    if (!TOKEN.test(name))
      throw new StateglassError('SYSTEM_ERROR', `${JSON.stringify(name)} is no name for a header.`);
    if (value === null) headers.delete(name.toLowerCase());
    else headers.set(name.toLowerCase(), Array.isArray(value) ? value.map(toText) : toText(value));
  }
}

/** Whether the headers that a step has `written` give null for `name`, which is in lower case. */
export function removes(written: Readonly<Record<string, unknown>> | undefined, name: string): boolean {
  return Object.entries(written ?? {}).some(([key, value]) => key.toLowerCase() === name && value === null);
}

/** Names and values in turn, with one character for each byte of UTF-8. */
export function toWire(headers: HeaderMap): string[] {
  return [...headers].flatMap(([name, values]) =>
    [values].flat().flatMap((value) => [name, valueToWire(name, value)]),
  );
}

export function valueToWire(name: string, value: string): string {
  return NOT_PLAIN.test(value) ? Buffer.from(refuseControl(name, value)).toString('latin1') : value;
}

export function refuseControl(name: string, value: string): string {
  if (!CONTROL.test(value)) return value;
  const message = `The header "${name}" would hold a line break or another control character.`;
  throw new StateglassError('SYSTEM_ERROR', message);
}

/** Reads the values of `headers` as UTF-8 where they are that, in place. The others stay Latin-1. */
export function fromWire(headers: ReceivedHeaders): ReceivedHeaders {
  for (const name in headers) {
    const value = headers[name]!;
    if (typeof value !== 'string') headers[name] = value.map(reread);
    else if (NOT_PLAIN.test(value)) headers[name] = reread(value);
  }
  return headers;
}

/** `value`, which has one character for each byte, as UTF-8 if it is that. */
export function reread(value: string): string {
  const bytes = Buffer.from(value, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : value;
}

/** Of a header that should come once, the last value. */
export function single(value: string | string[] | undefined): string | undefined {
  return Array.isArray(value) ? value.at(-1) : value;
}

/** A parameter of a header such as `text/plain; charset="utf-8"`. */
export function parameterOf(header: string | undefined, name: string): string | undefined {
  for (const [, key, quoted, bare] of header?.matchAll(/;\s*([\w*-]+)=(?:"((?:[^"\\]|\\.)*)"|([^;\s]*))/g) ??
    []) {
    if (key!.toLowerCase() === name) return bare ?? unquote(quoted!);
  }
  return undefined;
}

export const quote = (value: string): string => `"${value.replace(/["\\]/g, '\\$&')}"`;

export const unquote = (inner: string): string => inner.replace(/\\(.)/g, '$1');

/** What is sent, for the trace. Whatever proves an identity is left out. */
export function showSent(firstLine: string, headers: HeaderMap, body: string | Buffer | undefined): string {
  const lines = [...headers].map(([name, value]) =>
    name.endsWith('authorization')
      ? `${name}: ${/^\w+ /.exec(String(value))?.[0] ?? ''}***`
      : `${name}: ${String(value)}`,
  );
  const content = typeof body === 'object' && !isUtf8(body) ? `(${body.length} bytes)` : String(body ?? '');
  return [firstLine, ...lines, content.replaceAll('\r\n', '\n')].join('\n').trimEnd();
}
