import { z } from 'zod';
import { StateglassError } from '../../errors.js';
import { defineAction, text, type Query } from '../../symbols/index.js';
import { callShape, compileCall } from './call.js';
import type { HttpClient } from './client.js';
import { compileContent, contentShape } from './content/outgoing.js';
import { TOKEN } from './headers.js';
import { SAFE } from './pool.js';
import type { Call } from './redirect.js';
import { followRedirects } from './settings.js';
import { usageOf } from './streams/actions.js';
import { formatOf, streamSchema } from './streams/formats.js';

const ADVICE = 'Write a method such as GET.';

const longForm = z.strictObject({
  method: z.string().default('GET'),
  ...callShape,
  ...contentShape,
  followRedirects: followRedirects.optional(),
  stream: streamSchema.optional(),
  as: text.optional().describe('If the response is a stream: a name for it, which `from` takes.'),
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
    const verb = compiler.template(args.method);
    if (verb.constant !== undefined && !TOKEN.test(verb.constant))
      throw compiler.mistake(ADVICE, args.method);
    const [call, content] = [compileCall(args, compiler), compileContent(args, compiler)];
    const usage = usageOf(compiler);
    const name = args.as === undefined ? undefined : compiler.template(args.as);
    if (name) usage.names.add(name.constant);
    const format: Call['formatOf'] = (status, headers) => formatOf(args.stream, status, headers);
    // Where no step asks for a stream, later ones may count on what the request does, and code may read its body.
    const isAsked = (): boolean => Boolean(usage.isReceived || args.stream || name);
    const awaitsEnd = (method: string): boolean =>
      !isAsked() && (!SAFE.has(method) || compiler.context.hasCode);
    const seen = { staysOpen: false };
    return (query: Query, client: HttpClient) => {
      const method = verb.text(query).toUpperCase();
      if (!TOKEN.test(method)) throw new StateglassError('SYSTEM_ERROR', ADVICE);
      const follow = args.followRedirects ?? client.endpoint.settings.followRedirects;
      const streaming = {
        formatOf: format,
        streamName: name?.text(query),
        awaitsEnd: awaitsEnd(method),
        unasked: isAsked() ? undefined : seen,
      };
      return client.send(Object.assign(call(query, client, method, content), streaming), follow, query);
    };
  },
});
