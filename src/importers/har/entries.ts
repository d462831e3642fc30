/** Reads the entries of an HTTP Archive (HAR 1.2), as browsers, Playwright and proxies write it. */
import { z } from 'zod';
import type { Pair, Reply } from '../recording/exchange.js';
import { LONGEST_REPLY } from '../recording/given.js';
import { list, looseText, parserOf, readJson } from '../parse.js';

const MEGABYTES = 256;

const headers = list(z.object({ name: z.string(), value: looseText })).transform((all) =>
  all.map(({ name, value }): Pair => [name.toLowerCase(), value]),
);
const content = z.object({ mimeType: looseText, text: looseText, encoding: looseText });

const entry = z.object({
  startedDateTime: looseText,
  _resourceType: looseText,
  request: z.object({
    method: z.string(),
    url: z.string(),
    headers,
    cookies: list(z.object({ name: looseText, value: looseText })),
    bodySize: z.number().nullish(),
    postData: content
      .extend({
        params: list(z.object({ name: looseText, value: looseText, fileName: z.string().nullish() })),
      })
      .nullish(),
  }),
  response: z
    .object({
      status: z.number().nullish(),
      headers,
      cookies: list(z.object({ name: looseText, value: looseText })),
      redirectURL: looseText,
      content: content.nullish(),
    })
    .nullish(),
});

const archive = z.object({
  log: z.object({ creator: z.object({ name: looseText }).nullish(), entries: z.array(entry) }),
});

export type Entry = z.output<typeof entry>;

/** The entries in the order in which they began, and the name of the program that wrote them. */
export async function readEntries(file: string): Promise<{ entries: Entry[]; creator: string }> {
  const document = await readJson(file, MEGABYTES);
  const { entries, creator } = parserOf(document, 'a HAR file')(archive, document.value, []).log;
  const startOf = ({ startedDateTime }: Entry): number => Date.parse(startedDateTime);
  if (entries.every((one) => !Number.isNaN(startOf(one)))) entries.sort((a, b) => startOf(a) - startOf(b));
  return { entries, creator: creator?.name ?? '' };
}

export function replyOf({ response }: Entry): Reply {
  const { status, content: body, cookies = [], redirectURL = '' } = response ?? {};
  const given = response?.headers ?? [];
  // Some programs write these only outside the headers.
  const others: Pair[] = [
    ['content-type', body?.mimeType ?? ''],
    ['location', redirectURL],
    ['set-cookie', cookies.map(({ name, value }) => `${name}=${value}`).join('\n')],
  ];
  const missing = others.filter(([name, value]) => value !== '' && !given.some(([key]) => key === name));
  const text = body && body.text.length <= LONGEST_REPLY ? body.text : '';
  return {
    status: status ?? 0,
    headers: [...given, ...missing],
    text: body?.encoding === 'base64' ? Buffer.from(text, 'base64').toString() : text,
  };
}
