import { parseFragment } from 'parse5';

/** The name of the tag, under `tag`, and its attributes. */
export type Tag = Readonly<Partial<Record<string, string>>>;

const TAG = /<(?:input|meta)\s(?:[^<>"']|"[^"]{0,20000}"|'[^']{0,20000}'){0,2000}>/gi;

/** The `input` and `meta` tags of a page. Only those are parsed, since a recording may hold many large pages. */
export function tagsIn(html: string): Tag[] {
  return parseFragment((html.match(TAG) ?? []).join('')).childNodes.flatMap((node) =>
    'attrs' in node
      ? [{ ...Object.fromEntries(node.attrs.map(({ name, value }) => [name, value])), tag: node.tagName }]
      : [],
  );
}
