/** Small API documents, and what their projects send. */
import { join } from 'node:path';
import { importOpenApi, type OpenApiOptions } from '../../../src/importers/openapi/index.js';
import { scratch } from '../../support/cli.js';

export async function imported(document: object | string, url?: string, options?: OpenApiOptions) {
  const text =
    typeof document === 'string' ? document : JSON.stringify({ openapi: '3.1.0', ...document }, null, 1);
  return importOpenApi(join(await scratch({ 'api.yaml': text }), 'api.yaml'), url, options);
}

export const content = (schema, type = 'application/json') => ({ content: { [type]: { schema } } });
export const object = (properties, required?) => ({ type: 'object', properties, required });
export const [text, integer, flag] = ['string', 'integer', 'boolean'].map((type) => ({ type }));

/** An object whose properties are all required. */
export const record = (properties) => object(properties, Object.keys(properties));

/** An operation with the schemas of its request and its response. */
export const operation = (operationId: string, takes?: object, gives?: object, more: object = {}) => ({
  operationId,
  requestBody: takes && content(takes),
  responses: { 200: gives ? content(gives) : {} },
  ...more,
});

export const inPath = (schemas: Record<string, object>) =>
  Object.entries(schemas).map(([name, schema]) => ({ name, in: 'path', required: true, schema }));

/** `line` with # in place of the query's suffix. */
export const withoutSuffix = (line: string) => line.replace(/(?<=sg[a-z-]*)\d{8,}/gi, '#');
