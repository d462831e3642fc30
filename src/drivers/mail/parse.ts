/** A mail as a message: its plain text is the body, and the rest are fields. */
import type { Address, Email } from 'postal-mime';
import type { Message } from '../../expressions/index.js';
import { withAllHeaders } from '../shared/messaging/index.js';

const LINK = /\bhttps?:\/\/[^\s<>"]+/gi;
const HREF = /\bhref\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))/gi;
const ENTITY = /&(?:#(\d{1,6})|#x([\da-f]{1,5})|(amp|lt|gt|quot|apos));/gi;
const NAMED: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** `recipients` are those of the envelope, among whom are the blind copies. */
export function messageOfMail(
  mail: Email,
  recipients: readonly string[],
  decode: (header: string) => string,
): Message {
  const [text, html] = [(mail.text ?? '').trimEnd(), (mail.html ?? '').trimEnd()];
  const pairs = mail.headers.map(({ key, value }) => [key, decode(value)] as const);
  const headers = new Map<string, string>();
  for (const [name, value] of pairs) if (!headers.has(name)) headers.set(name, value);
  const attachments = mail.attachments.map(({ filename, mimeType, content }) => {
    const bytes = Buffer.from(content as ArrayBuffer);
    return {
      name: filename,
      type: mimeType,
      size: bytes.length,
      text: bytes.toString(),
      base64: bytes.toString('base64'),
    };
  });
  const message = {
    headers: Object.fromEntries(headers),
    text,
    fields: {
      from: listed(mail.from && [mail.from]),
      to: listed(mail.to),
      cc: listed(mail.cc),
      recipients,
      subject: mail.subject ?? '',
      html,
      links: linksIn(text, html),
      attachments,
    },
  };
  return withAllHeaders(message, pairs);
}

const listed = (addresses: readonly Address[] = []): string =>
  addresses
    .flatMap((one) => one.group ?? [one])
    .map(({ address }) => address)
    .join(', ');

/** The web links of the text and then of the HTML, each once. */
export function linksIn(text: string, html: string): string[] {
  const written = (text.match(LINK) ?? []).map(withoutPunctuation);
  const targets = [...html.matchAll(HREF)].map(([, double, single, bare]) =>
    (double ?? single ?? bare!)
      .trim()
      .replace(ENTITY, (_, decimal?: string, hex?: string, name?: string) =>
        name
          ? NAMED[name.toLowerCase()]!
          : String.fromCodePoint(decimal ? Number(decimal) : parseInt(hex!, 16)),
      ),
  );
  return [...new Set([...written, ...targets.filter((target) => /^https?:\/\//i.test(target))])];
}

/** A full stop or a closing bracket after a link belongs to the sentence. */
function withoutPunctuation(link: string): string {
  const marks = `.,;:!?'${link.includes('(') ? '' : ')'}${link.includes('[') ? '' : ']'}`;
  let end = link.length;
  while (marks.includes(link[end - 1]!)) end--;
  return link.slice(0, end);
}
