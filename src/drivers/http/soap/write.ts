/** Writes SOAP 1.1 and 1.2 messages, with attachments as MIME parts (SwA, or MTOM). */
import { z } from 'zod';
import { dictionary, type Compiler, type Query } from '../../../symbols/index.js';
import { compileXml } from '../content/escape.js';
import { compilePart, joinParts, partSchema, type Part } from '../content/multipart.js';
import { textContent, type Content } from '../content/simple.js';
import { quote } from '../headers.js';

export const VERSIONS = {
  '1.1': { namespace: 'http://schemas.xmlsoap.org/soap/envelope/', type: 'text/xml' },
  '1.2': { namespace: 'http://www.w3.org/2003/05/soap-envelope', type: 'application/soap+xml' },
};

export type Version = keyof typeof VERSIONS;

export const envelopeShape = {
  body: z.string().optional().describe("The XML inside the envelope's Body, or the file that holds it."),
  soapHeader: z
    .string()
    .optional()
    .describe("The XML inside the envelope's Header, or the file that holds it."),
  attachments: dictionary(partSchema).optional().describe('Attachments, by their content ids.'),
  mtom: z
    .boolean()
    .optional()
    .describe('Packs the message as MTOM, for attachments that xop:Include refers to.'),
};

const ROOT_ID = 'envelope@stateglass';
const XOP = 'application/xop+xml';

export interface Addressing {
  readonly version: Version;
  /** Goes into the media type of SOAP 1.2. */
  readonly action?: string | undefined;
  /** XML in place of `body`. */
  readonly fault?: string | undefined;
}

export function compileEnvelope(
  args: z.output<z.ZodObject<typeof envelopeShape>>,
  compiler: Compiler,
): (query: Query, addressing: Addressing) => Content {
  const [body, header] = [compileFragment(args.body, compiler), compileFragment(args.soapHeader, compiler)];
  const attachments = Object.entries(args.attachments ?? {}).map(
    ([id, part]) => [id, compilePart(part, compiler)] as const,
  );

  return (query, { version, action, fault }) => {
    const { namespace, type } = VERSIONS[version];
    const inside = element('soap:Header', header(query)) + `<soap:Body>${fault ?? body(query)}</soap:Body>`;
    const envelope = `<soap:Envelope xmlns:soap="${namespace}">${inside}</soap:Envelope>`;
    const acting = version === '1.2' && action ? `; action=${quote(action)}` : '';
    const plain = textContent(envelope, `${type}; charset=utf-8${acting}`);
    if (attachments.length === 0 && !args.mtom) return plain;

    const inner = quote(type + acting);
    const root = args.mtom ? { ...plain, type: `${XOP}; charset=utf-8; type=${inner}` } : plain;
    const parts = [partOf(ROOT_ID, root), ...attachments.map(([id, content]) => partOf(id, content(query)))];
    const packing = args.mtom ? `type="${XOP}"; start-info=${inner}` : `type="${type}"`;
    return joinParts(parts, `multipart/related; ${packing}; start="<${ROOT_ID}>"`);
  };
}

/** XML that goes inside other XML, and so loses its declaration. */
export function compileFragment(source: string | undefined, compiler: Compiler): (query: Query) => string {
  const xml = compileXml(source ?? '', compiler);
  return (query) =>
    xml(query)
      .trim()
      .replace(/^<\?xml\s[^>]*>\s*/, '');
}

/** Nothing if there is no `content`. */
export const element = (name: string, content: string): string => content && `<${name}>${content}</${name}>`;

function partOf(id: string, { type, body }: Content): Part {
  const headers = { 'Content-Type': type, 'Content-Transfer-Encoding': 'binary', 'Content-ID': `<${id}>` };
  return { headers: new Map(Object.entries(headers)), body };
}
