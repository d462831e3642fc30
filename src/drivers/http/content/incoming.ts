/** A body that came, as a message. */
import { isUtf8 } from 'node:buffer';
import type { Message } from '../../../expressions/index.js';
import { parameterOf, single, type ReceivedHeaders } from '../headers.js';
import { decodeText, unknownCharset } from './charset.js';
import { expand, unknownCoding } from './compression.js';
import { splitParts, type ReceivedPart } from './multipart.js';

/** The fields that every body gives. */
export const contentFields = ['hex', 'size', 'form'] as const;

export interface Incoming {
  readonly headers: ReceivedHeaders;
  readonly bytes: Buffer;
}

export type HttpMessage = Message & { readonly text: string; readonly fields: Record<string, unknown> };

/** `fields` is added to, and becomes the message's. */
export function toMessage(
  { headers, bytes: raw }: Incoming,
  fields: Record<string, unknown>,
  status?: number,
): HttpMessage {
  const [bytes, type] = [expand(raw, headers['content-encoding'], status), single(headers['content-type'])];
  const text = decodeText(bytes, type);
  fields.size = bytes.length;
  // A trace shows what is enumerable, and of a text the digits would be noise.
  Object.defineProperty(fields, 'hex', { get: () => bytes.toString('hex'), enumerable: !isUtf8(bytes) });
  if (type && /^application\/x-www-form-urlencoded/i.test(type))
    fields.form = grouped(new URLSearchParams(text));
  else if (type && /^multipart\/form-data/i.test(type))
    fields.form = grouped(splitParts(bytes, type).map(formField));
  return { status, headers, text, fields };
}

/** If the text of a body cannot be trusted, the end of a sentence that says why. */
export function whyUnread({ headers, bytes }: Incoming): string | undefined {
  if (bytes.length === 0) return undefined;
  const coding = unknownCoding(headers['content-encoding']);
  if (coding !== undefined) {
    const advice = coding === 'zstd' ? ' To expand it, use Node 22.15 or later.' : '';
    return `has the Content-Encoding "${coding}", so its bytes stay as they came.${advice}`;
  }
  const charset = unknownCharset(single(headers['content-type']));
  return charset === undefined || isUtf8(bytes)
    ? undefined
    : `has the unknown charset "${charset}", and is read as UTF-8.`;
}

/** A name that comes several times gets a list. */
export function grouped(pairs: Iterable<readonly [string, unknown]>): Record<string, unknown> {
  const groups = new Map<string, unknown[]>();
  for (const [name, value] of pairs) (groups.get(name) ?? groups.set(name, []).get(name)!).push(value);
  return Object.fromEntries(
    [...groups].map(([name, values]) => [name, values.length === 1 ? values[0] : values]),
  );
}

export function describePart({ headers, bytes }: ReceivedPart): Record<string, unknown> {
  const type = headers['content-type'];
  return {
    type: type ?? 'text/plain',
    size: bytes.length,
    text: decodeText(bytes, type),
    hex: bytes.toString('hex'),
  };
}

function formField(part: ReceivedPart): [string, unknown] {
  const [name = '', filename] = ['name', 'filename'].map((key) =>
    parameterOf(part.headers['content-disposition'], key),
  );
  const described = describePart(part);
  return [name, filename === undefined ? described.text : { filename, ...described }];
}
