/** Reads a Postman collection, v2.0 or v2.1, into a flat list of its requests. */
import { z } from 'zod';
import type { Path } from '../../formats/json/document.js';
import { isMapping } from '../../symbols/schemas.js';
import { list, looseText, parserOf, readJson } from '../parse.js';

const MEGABYTES = 64;
const DEEPEST_FOLDER = 50;

const anyText = z
  .unknown()
  .optional()
  .transform((value) =>
    typeof value === 'string' ? value : value === null || value === undefined ? '' : JSON.stringify(value),
  );
const pairs = list(
  z.object({
    key: looseText,
    id: looseText,
    value: anyText,
    type: looseText,
    disabled: z.boolean().nullish(),
  }),
).transform((all) =>
  all
    .filter(({ disabled }) => !disabled)
    .map(({ key, id, value, type }) => ({ key: key || id, value, type })),
);

/** Headers may also be one text, with a line for each. */
const headers = z.preprocess((value) => {
  const lines: unknown = typeof value === 'string' ? value.split('\n') : value;
  if (!Array.isArray(lines)) return lines;
  return lines.map((line: unknown) => {
    const [, key, text] = typeof line === 'string' ? (/^([^:]*):?(.*)$/s.exec(line) ?? []) : [];
    return key === undefined ? line : { key: key.trim(), value: text!.trim() };
  });
}, pairs);

/** The settings of a kind of authentication are a list of pairs in v2.1, and an object in v2.0. */
const auth = z
  .looseObject({ type: z.string() })
  .nullish()
  .transform((block) => {
    if (!block || block.type === 'inherit') return undefined;
    const given = block[block.type];
    const entries = Array.isArray(given)
      ? given.filter(isMapping).map(({ key, value }) => [key, value])
      : Object.entries(isMapping(given) ? given : {});
    return {
      type: block.type,
      settings: new Map(
        entries.flatMap(([key, value]) =>
          typeof value === 'string' && value !== '' ? [[String(key), value]] : [],
        ),
      ),
    };
  });

const joined = (separator: string): z.ZodType<string> =>
  z.union([
    z
      .array(z.union([z.string(), z.object({ value: looseText }).transform(({ value }) => value)]))
      .transform((parts) => parts.join(separator)),
    looseText,
  ]);

const url = z.preprocess(
  (value) => (typeof value === 'string' ? { raw: value } : (value ?? {})),
  z.object({
    raw: looseText,
    protocol: looseText,
    host: joined('.'),
    port: looseText,
    path: joined('/'),
    query: pairs.optional(),
    variable: pairs,
  }),
);

const body = z.object({
  mode: looseText,
  disabled: z.boolean().nullish(),
  raw: looseText,
  urlencoded: pairs,
  formdata: pairs,
  graphql: z.object({ query: looseText, variables: anyText }).nullish(),
  options: z.object({ raw: z.object({ language: looseText }).nullish() }).nullish(),
});

const request = z.preprocess(
  (value) => (typeof value === 'string' ? { url: value } : value),
  z.object({ method: looseText, url, header: headers, auth, body: body.nullish() }),
);

const event = z.object({
  listen: z.string(),
  disabled: z.boolean().nullish(),
  script: z.object({ exec: joined('\n') }).nullish(),
});

const node = z.object({
  name: looseText,
  disabled: z.boolean().nullish(),
  auth,
  event: list(event),
  variable: pairs,
  item: z.array(z.unknown()).optional(),
  request: request.optional(),
  response: list(z.object({ code: z.number().nullish(), header: headers, body: looseText })),
});

export type Auth = z.output<typeof auth>;
export type PostmanRequest = z.output<typeof request>;
export type PostmanVariable = z.output<typeof pairs>[number];

export interface Script {
  /** The name of the request or folder that has it. */
  readonly owner: string;
  readonly isTest: boolean;
  readonly code: string;
}

/** A request, with the authentication and the scripts that it inherits. */
export interface Item {
  readonly name: string;
  readonly folders: readonly string[];
  readonly request: PostmanRequest;
  readonly scripts: readonly Script[];
  readonly examples: z.output<typeof node>['response'];
}

export async function readCollection(file: string): Promise<{ items: Item[]; variables: PostmanVariable[] }> {
  const document = await readJson(file, MEGABYTES);
  const parse = parserOf(document, 'a Postman collection');
  const items: Item[] = [];
  const variables: PostmanVariable[] = [];
  const visit = (
    value: unknown,
    at: Path,
    around: { folders: string[]; scripts: Script[]; auth: Auth } | undefined,
  ): void => {
    const own = parse(node, value, at);
    if (own.disabled) return;
    const { name } = own;
    const scripts = [
      ...(around?.scripts ?? []),
      ...own.event.flatMap(({ listen, disabled, script }) =>
        disabled || !script?.exec.trim()
          ? []
          : [{ owner: name || 'the collection', isTest: listen === 'test', code: script.exec }],
      ),
    ];
    const inherited = own.request?.auth ?? own.auth ?? around?.auth;
    for (const variable of own.variable) variables.push(variable);
    if (own.request)
      items.push({
        name,
        folders: around?.folders ?? [],
        request: { ...own.request, auth: inherited },
        scripts,
        examples: own.response,
      });
    const folders = around ? [...around.folders, name] : [];
    if (own.item && folders.length > DEEPEST_FOLDER)
      document.fail(at, `Folders nest deeper than the limit of ${DEEPEST_FOLDER}.`);
    own.item?.forEach((inner, index) =>
      visit(inner, [...at, 'item', index], { folders, scripts, auth: inherited }),
    );
  };
  const top = isMapping(document.value) ? document.value : {};
  // Postman's API wraps a collection.
  const [root, at] = isMapping(top.collection) ? [top.collection, ['collection']] : [top, []];
  if (Array.isArray(root.requests))
    document.fail(at, 'This is a Postman collection of version 1. Export it as version 2.1.');
  if (Array.isArray(root.values))
    document.fail(
      at,
      'This is a Postman environment. Give the collection, and put these values in the environment.',
    );
  if (!Array.isArray(root.item))
    document.fail(at, 'This is not a Postman collection: it has no list "item". Export one as version 2.1.');
  visit(root, at, undefined);
  return { items, variables };
}
