import { z } from 'zod';
import { duration, type Endpoint } from '../../symbols/index.js';
import { timingShape, tlsShape } from '../shared/messaging/index.js';
import { authSchema } from './auth/schema.js';
import { parameters } from './headers.js';

export const followRedirects = z
  .boolean()
  .describe('Follows redirects, so that the last response is the message.');

export const settings = z.strictObject({
  headers: parameters.optional().describe("Sent with every request to the endpoint's origin."),
  auth: authSchema.optional(),
  timeout: duration.default(10_000).describe('How long a whole response, or an event, may take.'),
  quiet: timingShape.quiet,
  followRedirects: followRedirects.default(false),
  proxy: z
    .string()
    .refine((url) => /^https?:/i.test(url) && URL.canParse(url), 'Write a URL such as http://127.0.0.1:3128.')
    .optional()
    .describe('The proxy for all requests. Its URL may hold a user and a password.'),
  ...tlsShape,
});

export type HttpEndpoint = Endpoint<z.output<typeof settings>>;
