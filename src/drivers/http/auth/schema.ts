import { z } from 'zod';
import { dictionary, isMapping, text } from '../../../symbols/index.js';

const login = z.strictObject({ user: text, password: text });

const ntlm = login.extend({ domain: text.optional(), workstation: text.optional() });

const oauth2 = z
  .strictObject({
    tokenUrl: z.string().describe('Where tokens are issued: a URL, or a path on the origin of the request.'),
    clientId: text,
    clientSecret: text.optional(),
    clientAuth: z
      .enum(['basic', 'body'])
      .optional()
      .describe('Where the secret is sent. By default, `basic`.'),
    scope: text.optional(),
    user: text.optional().describe('With `password`, asks for the password grant.'),
    password: text.optional(),
    refreshToken: text.optional().describe('Asks for the refresh grant.'),
    parameters: dictionary(text).optional().describe('Further fields of the request, such as `audience`.'),
  })
  .refine(
    (one) => (one.user === undefined) === (one.password === undefined),
    'Give "user" and "password" together.',
  )
  .refine(
    (one) => one.user === undefined || one.refreshToken === undefined,
    'Give "user" or "refreshToken", not both.',
  );

const schemes = z
  .strictObject({ basic: login, digest: login, bearer: text, oauth2, ntlm })
  .partial()
  .refine((given) => Object.keys(given).length === 1, 'Give one of: basic, digest, bearer, oauth2, ntlm.');

export const authSchema = z
  .union([z.string().pipe(z.literal('none')), schemes])
  .describe('How to authenticate: basic, digest, bearer, oauth2, ntlm, or none.');

export type Auth = z.output<typeof authSchema>;
export type Login = z.output<typeof login>;
export type Ntlm = z.output<typeof ntlm>;
export type OAuth2 = z.output<typeof oauth2>;

export const AUTH_SECRETS = [
  ['bearer'],
  ...['basic', 'digest', 'ntlm', 'oauth2'].map((scheme) => [scheme, 'password']),
  ['oauth2', 'clientSecret'],
  ['oauth2', 'refreshToken'],
];

export function secretsOf(auth: Auth): unknown[] {
  return AUTH_SECRETS.map((path) =>
    path.reduce((value: unknown, key) => (isMapping(value) ? value[key] : undefined), auth),
  );
}
