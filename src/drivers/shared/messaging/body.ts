/** The body and the headers of a message, on their way out and on their way in. */
import { isUtf8 } from 'node:buffer';
import { z } from 'zod';
import { StateglassError } from '../../../errors.js';
import { toJson, toText, type Message } from '../../../expressions/index.js';
import type { Compiler } from '../../../symbols/action.js';
import type { Query } from '../../../symbols/query.js';
import { dictionary, text } from '../../../symbols/schemas.js';

/** The keys of `send` that give the body. */
export const bodyShape = {
  body: text.optional().describe('The body, as text.'),
  json: z.unknown().optional().describe('The body, as data to be written as JSON.'),
  hex: z.string().optional().describe('The body, as bytes such as "01 ff". White space is left out.'),
  file: z.string().optional().describe('The body, as a text file of the project, with expressions.'),
};

/** The arguments of a `send` that has nothing but a body. Plain text is short for `body`. */
export const bodyOnly = z.union([text.transform((body): BodyArgs => ({ body })), z.strictObject(bodyShape)]);

export const headersShape = { headers: dictionary(z.unknown()).optional() };

/** The names that messages have in every protocol: the start of a driver's `fields`. */
export const messageFields = ['hex', 'count', 'closed', 'messages'] as const;

export type BodyArgs = z.output<z.ZodObject<typeof bodyShape>>;

/** Text, or bytes for `hex`. With no key the body is empty. `escape` gets each value that is computed into a text. */
export function compileBody(
  args: BodyArgs,
  compiler: Compiler,
): (query: Query, escape?: (computed: string) => string) => string | Buffer {
  const keys = (['body', 'json', 'hex', 'file'] as const).filter((key) => args[key] !== undefined);
  if (keys.length > 1) throw compiler.mistake(`Give "${keys[0]}" or "${keys[1]}", not both.`);
  if (args.json !== undefined) {
    const value = compiler.value(args.json);
    return (query) => toJson(value(query));
  }
  const template = compiler.template(
    args.file === undefined ? (args.hex ?? args.body ?? '') : compiler.readFile(args.file),
  );
  if (args.hex === undefined) return (query, escape) => template.text(query, escape);
  const advice = 'Write "hex" as pairs of hexadecimal digits, such as "01 ff".';
  if (template.constant !== undefined && !fromHex(template.constant))
    throw compiler.mistake(advice, args.hex);
  return (query) => {
    const bytes = fromHex(template.text(query));
    if (!bytes) throw new StateglassError('SYSTEM_ERROR', advice);
    return bytes;
  };
}

export function fromHex(written: string): Buffer | undefined {
  const digits = written.replace(/\s/g, '');
  const bytes = Buffer.from(digits, 'hex');
  return bytes.length * 2 === digits.length ? bytes : undefined;
}

/** Headers as pairs of texts, in the order written. */
export function compileHeaders(
  headers: Readonly<Record<string, unknown>> | undefined,
  compiler: Compiler,
): (query: Query) => [string, string][] {
  const value = compiler.value(headers ?? {});
  return (query) => Object.entries(value(query) as object).map(([name, item]) => [name, toText(item)]);
}

/** A message with `bytes` as its text and as `${hex}`. A trace shows the latter only for bytes that are no text. */
export function messageOfBytes(bytes: Buffer, rest: Message = {}): Message {
  const hex = { get: () => bytes.toString('hex'), enumerable: !isUtf8(bytes) };
  return { ...rest, text: bytes.toString(), fields: Object.defineProperty({ ...rest.fields }, 'hex', hex) };
}

/** A body as a trace shows it. */
export function showBody(body: string | Buffer): string {
  return typeof body === 'string' ? body : `hex ${body.toString('hex')}`;
}
