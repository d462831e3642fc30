import { z } from 'zod';
import { StateglassError } from '../../errors.js';
import { toText } from '../../expressions/index.js';
import { defineAction, dictionary, duration, text, type Query } from '../../symbols/index.js';
import type { HttpClient } from './client.js';

const longForm = z.strictObject({
  method: z
    .string()
    .regex(/^[A-Za-z-]+$/, 'Write a method such as GET.')
    .default('GET'),
  path: z.string().default(''),
  query: dictionary(text).optional(),
  headers: dictionary(text).optional(),
  json: z.unknown().optional(),
  body: text.optional(),
  timeout: duration.optional(),
});

const shortForm = z
  .string()
  .regex(/^[A-Za-z-]+ +\S/, 'Write a method and a path, such as GET /todos.')
  .transform((line) => longForm.parse({ method: line.split(' ', 1)[0], path: line.replace(/^\S+ +/, '') }));

export const request = defineAction({
  schema: z
    .union([shortForm, longForm])
    .describe('Sends an HTTP request. The response becomes the last message.'),
  compile(args, compiler) {
    if (args.json !== undefined && args.body !== undefined)
      throw compiler.mistake('Give "json" or "body", not both.');
    const method = args.method.toUpperCase();
    const target = compiler.url(args.path);
    const [parameters, ownHeaders, json] = [
      compiler.value(args.query),
      compiler.value(args.headers),
      compiler.value(args.json),
    ];
    const plain = args.body === undefined ? undefined : compiler.text(args.body);
    return (query: Query, client: HttpClient) => {
      const { endpoint } = client;
      const url = target(query, endpoint.url);
      for (const [name, value] of entries(parameters(query))) url.searchParams.append(name, value);
      const headers = new Map(args.json === undefined ? [] : [['content-type', 'application/json']]);
      for (const [name, value] of [
        ...entries(endpoint.resolve('headers', query)),
        ...entries(ownHeaders(query)),
      ]) {
        if (/[\r\n]/.test(value))
          throw new StateglassError('SYSTEM_ERROR', `The header "${name}" would hold a line break.`);
        headers.set(name.toLowerCase(), value);
      }
      const body = args.json === undefined ? plain?.(query) : JSON.stringify(json(query));
      return client.send(
        { method, url, headers, body, timeout: args.timeout ?? endpoint.settings.timeout },
        query,
      );
    };
  },
});

function entries(mapping: unknown): [string, string][] {
  return Object.entries(mapping ?? {}).map(([name, value]) => [name, toText(value)]);
}
