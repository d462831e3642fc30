import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { readDocument, type Item } from '../../../src/importers/openapi/document.js';
import { sampleOf } from '../../../src/importers/openapi/sample.js';
import { scratch } from '../../support/cli.js';

/** Saves `files`, objects as JSON, and reads the first. */
export async function read(files: Record<string, string | object>, allowedHosts?: string[]) {
  const folder = await scratch({});
  for (const [name, content] of Object.entries(files)) {
    await mkdir(dirname(join(folder, name)), { recursive: true });
    const isText = typeof content === 'string' || Buffer.isBuffer(content);
    await writeFile(join(folder, name), isText ? content : JSON.stringify(content, null, 1));
  }
  return readDocument(join(folder, Object.keys(files)[0]), { allowedHosts });
}

export const at = (item: Item, ...keys: (string | number)[]) => keys.reduce((one, key) => one.get(key), item);

/** A document whose one operation takes JSON. */
export const posting = (schema: unknown, more = {}, media = {}) => ({
  openapi: '3.1.0',
  paths: { '/x': { post: { requestBody: { content: { 'application/json': { schema, ...media } } } } } },
  ...more,
});

/** The body that is made for `POST /x`. */
export function bodyOf({ root }: { root: Item }, type = 'application/json') {
  return sampleOf(at(root, 'paths', '/x', 'post', 'requestBody', 'content', type));
}

export const object = (properties: object) => ({
  type: 'object',
  properties,
  required: Object.keys(properties),
});
