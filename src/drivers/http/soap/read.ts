/** Takes a SOAP message out of its envelope, so that checks see the payload. */
import type { XmlElement, XmlNode } from 'libxml2-wasm';
import { EvaluationFailure, withXml } from '../../../expressions/index.js';
import { decodeText } from '../content/charset.js';
import { expand } from '../content/compression.js';
import { describePart, toMessage } from '../content/incoming.js';
import { splitParts, type ReceivedPart } from '../content/multipart.js';
import { parameterOf, single } from '../headers.js';
import { VERSIONS } from './write.js';

export const soapFields = ['envelope', 'soapVersion', 'soapHeader', 'fault', 'attachments'] as const;

/** A body that is no envelope, such as a proxy's error page, stays as it is. libxml2 must have been loaded. */
export const toSoapMessage: typeof toMessage = (incoming, fields, status) => {
  const message = toMessage(incoming, fields, status);
  const type = single(incoming.headers['content-type']);
  const parts = splitParts(expand(incoming.bytes, incoming.headers['content-encoding'], status), type);
  const start = bare(parameterOf(type, 'start'));
  const root = parts.find((part) => idOf(part) === start) ?? parts[0];
  const envelope = root ? decodeText(root.bytes, root.headers['content-type']) : message.text;
  const others = parts.filter((part) => part !== root);
  fields.attachments = Object.fromEntries(others.map((part) => [idOf(part), describePart(part)]));
  fields.fault = null;
  try {
    const { text = envelope, ...found } = withXml(envelope, ({ root }) => open(root));
    Object.assign(fields, found);
    Object.defineProperty(fields, 'envelope', { value: envelope }); // not enumerable, or a trace would show all twice
    return { ...message, text };
  } catch (thrown) {
    if (thrown instanceof EvaluationFailure) return message;
    throw thrown;
  }
};

const bare = (id: string | undefined): string => id?.replace(/^<|>$/g, '') ?? '';
const idOf = (part: ReceivedPart): string => bare(part.headers['content-id']);

function open(envelope: XmlElement): { text?: string } & Record<string, unknown> {
  const [soapVersion] =
    Object.entries(VERSIONS).find(([, { namespace }]) => namespace === envelope.namespaceUri) ?? [];
  if (!soapVersion || envelope.name !== 'Envelope') return {};
  const namespaces = { s: envelope.namespaceUri };
  // The canonical form of an element declares the prefixes that it inherits, so it can stand alone.
  const xmlOf = (path: string): string =>
    envelope
      .find(path, namespaces)
      .map((node: XmlNode) => node.canonicalizeToString())
      .join('');
  const textOf = (path: string): string | null =>
    envelope.get(`s:Body/s:Fault/${path}`, namespaces)?.content.trim() ?? null;
  const localName = (path: string): string | null => textOf(path)?.replace(/^[^:]*:/, '') ?? null;
  const [code, subcode, reason, actor, detail] =
    soapVersion === '1.1'
      ? ['faultcode', undefined, 'faultstring', 'faultactor', 'detail']
      : ['s:Code/s:Value', 's:Code/s:Subcode/s:Value', 's:Reason/s:Text', 's:Role', 's:Detail'];
  const fault = envelope.get('s:Body/s:Fault', namespaces) && {
    code: localName(code),
    subcode: subcode ? localName(subcode) : null,
    reason: textOf(reason),
    actor: textOf(actor),
    detail: xmlOf(`s:Body/s:Fault/${detail}/*`) || textOf(detail),
  };
  return { text: xmlOf('s:Body/*'), soapVersion, soapHeader: xmlOf('s:Header') || undefined, fault };
}
