/** Bodies with parts (RFC 2046), as forms with files (RFC 7578) and SOAP attachments have them. */
import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { z } from 'zod';
import { dictionary, text, type Compiler, type Query } from '../../../symbols/index.js';
import { parameterOf, toWire, type HeaderMap } from '../headers.js';
import { compileSimple, simpleShape, type Content } from './simple.js';

export const partSchema = z.strictObject({
  ...simpleShape,
  type: text.optional().describe('The media type of the part.'),
});

const field = z.union([
  text,
  partSchema.extend({ filename: text.optional().describe("By default, the file's own name.") }),
]);

export const multipartSchema = dictionary(z.union([field, z.array(field)]));

export interface Part {
  readonly headers: HeaderMap;
  readonly body: string | Buffer;
}

export function compilePart(
  args: z.output<typeof partSchema>,
  compiler: Compiler,
): (query: Query) => Content {
  const content = compileSimple(args, compiler);
  if (!content) throw compiler.mistake(`A part needs one of: ${Object.keys(simpleShape).join(', ')}.`, args);
  const type = args.type === undefined ? undefined : compiler.text(args.type);
  return (query) => content(query, type?.(query));
}

export function compileFormParts(
  fields: z.output<typeof multipartSchema>,
  compiler: Compiler,
): (query: Query) => Part[] {
  const parts = Object.entries(fields).flatMap(([name, values]) =>
    [values].flat().map((value): ((query: Query) => Part) => {
      const disposition = `form-data; name=${quoteName(name)}`;
      if (typeof value === 'string') {
        const body = compiler.text(value);
        return (query) => ({ headers: new Map([['Content-Disposition', disposition]]), body: body(query) });
      }
      const content = compilePart(value, compiler);
      const source = value.filename ?? value.binaryFile ?? value.file;
      const path = source === undefined ? undefined : compiler.text(source);
      const filename = (query: Query): string =>
        value.filename === undefined ? basename(path!(query)) : path!(query);
      return (query) => {
        const { type, body } = content(query);
        const named = path ? `${disposition}; filename=${quoteName(filename(query))}` : disposition;
        return {
          headers: new Map(Object.entries({ 'Content-Disposition': named, 'Content-Type': type })),
          body,
        };
      };
    }),
  );
  return (query) => parts.map((part) => part(query));
}

/** As browsers write it. */
const quoteName = (name: string): string => `"${name.replace(/["\r\n]/g, encodeURIComponent)}"`;

/** The boundary is a hash of the parts: the same in every run, and never found inside one. */
export function joinParts(parts: readonly Part[], type: string): Content {
  const blocks = parts.map(({ headers, body }) => {
    const head = toWire(headers).map((item, index) => item + (index % 2 === 0 ? ': ' : '\r\n'));
    return Buffer.concat([Buffer.from(`${head.join('')}\r\n`, 'latin1'), Buffer.from(body)]);
  });
  const boundary = createHash('sha256').update(Buffer.concat(blocks)).digest('hex').slice(0, 32);
  const pieces = blocks.flatMap((block) => [`--${boundary}\r\n`, block, '\r\n']);
  return {
    type: `${type}; boundary=${boundary}`,
    body: Buffer.concat([...pieces, `--${boundary}--\r\n`].map((piece) => Buffer.from(piece))),
  };
}

export interface ReceivedPart {
  readonly headers: Record<string, string>;
  readonly bytes: Buffer;
}

/** The parts that are whole. A body that is not as its type says has none. */
export function splitParts(body: Buffer, type: string | undefined): ReceivedPart[] {
  const boundary = parameterOf(type, 'boundary');
  if (!boundary) return [];
  const blocks = `\r\n${body.toString('latin1')}`.split(`\r\n--${boundary}`).slice(1, -1);
  return blocks.map((block) => {
    const cut = `${block}\r\n\r\n`.indexOf('\r\n\r\n');
    const head = Buffer.from(block.slice(0, cut), 'latin1')
      .toString()
      .replace(/\r\n[ \t]/g, ' ');
    const headers = Object.fromEntries(
      [...head.matchAll(/^([\w-]+):(.*)/gm)].map(([, name, value]) => [name!.toLowerCase(), value!.trim()]),
    );
    const encoding = /^base64$/i.test(headers['content-transfer-encoding'] ?? '') ? 'base64' : 'latin1';
    return { headers, bytes: Buffer.from(block.slice(cut + 4), encoding) };
  });
}
