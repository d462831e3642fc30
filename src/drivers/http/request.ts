import { z } from 'zod';
import { StateglassError } from '../../errors.js';
import { defineAction, type Query } from '../../symbols/index.js';
import { callShape, compileCall } from './call.js';
import type { HttpClient } from './client.js';
import { compileContent, contentShape } from './content/outgoing.js';
import { TOKEN } from './headers.js';
import { followRedirects } from './settings.js';

const ADVICE = 'Write a method such as GET.';

const longForm = z.strictObject({
  method: z.string().default('GET'),
  ...callShape,
  ...contentShape,
  followRedirects: followRedirects.optional(),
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
    return (query: Query, client: HttpClient) => {
      const method = verb.text(query).toUpperCase();
      if (!TOKEN.test(method)) throw new StateglassError('SYSTEM_ERROR', ADVICE);
      const follow = args.followRedirects ?? client.endpoint.settings.followRedirects;
      return client.send(call(query, client, method, content), follow, query);
    };
  },
});
