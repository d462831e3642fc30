/** Finds the operations with which a client gets an account and a token. */
import { inBody } from '../names.js';
import { wordsOf } from '../words.js';
import { requestFieldsOf, successOf, titleOf, type Operation } from './operations.js';
import type { Schema } from './schema.js';
import { bare, findName } from './spelling.js';

export interface Login {
  /** Makes an account. Without it, the user and the password come from the environment. */
  readonly registration: Operation | undefined;
  readonly signIn: Operation | undefined;
  readonly signOut: Operation | undefined;
  /** Deletes the account that is logged in. */
  readonly closing: Operation | undefined;
  /** The template that reads the token from the response, for those of the first two that are said to give one. */
  readonly tokens: ReadonlyMap<Operation, string>;
}

const TOKEN_FIELDS = [
  'accesstoken',
  'token',
  'authtoken',
  'jwt',
  'jwttoken',
  'bearertoken',
  'sessiontoken',
  'access',
  'idtoken',
];
const USUAL_TOKENS = ['access_token', 'accessToken', 'token', 'jwt'];
const SIGN_IN = /\b(log ?in|sign ?in|authenticate|authentication|auth|tokens?|sessions?|jwt)\b/;
const SIGN_OUT = /\b(log ?out|sign ?out)\b/;
const REGISTRATION = /\b(register|registration|sign ?up)\b/;
const OTHER_BUSINESS = /\b(refresh|reset|forgot|recover|recovery|verify|change|revoke|confirm)\b/;

export const isPassword = (field: string): boolean => /password|passwd|^pass$|^pwd$/.test(bare(field));

/** `isOpen` says whether an operation can be called without a token. */
export function loginOf(
  operations: readonly Operation[],
  isOpen: (operation: Operation) => boolean,
): Login | undefined {
  const ending = ({ path }: Operation): string => wordsOf(path.split('/').findLast(Boolean) ?? '').join(' ');
  const says = (pattern: RegExp, one: Operation): boolean => pattern.test(`${ending(one)} ${titleOf(one)}`);
  const hasPassword = (one: Operation): boolean => requestFieldsOf(one).names.some(isPassword);
  const tokenOf = (one: Operation): string[] | undefined => tokenIn(successOf(one).schema);
  const posts = operations.filter(
    (one) => one.method === 'POST' && !one.path.includes('{') && !OTHER_BUSINESS.test(ending(one)),
  );

  const registration = posts
    .filter((one) => says(REGISTRATION, one) || /^(user|account)s?$/.test(ending(one)))
    .filter((one) => isOpen(one) || (says(REGISTRATION, one) && !one.item.get('security').exists))
    .find((one) => hasPassword(one) || tokenOf(one));
  // A document often forgets to take its own security off the login.
  const signIns = posts
    .filter((one) => one !== registration && says(SIGN_IN, one) && !says(SIGN_OUT, one))
    .filter((one) => isOpen(one) || (!one.item.get('security').exists && hasPassword(one)));
  const signIn =
    signIns.find((one) => tokenOf(one) && hasPassword(one)) ??
    signIns.find(tokenOf) ??
    signIns.find(hasPassword);
  const tokens = new Map(
    [registration, signIn].flatMap((one) => {
      const keys = one && tokenOf(one);
      return keys ? [[one, inBody(keys)] as const] : [];
    }),
  );
  const signOut = operations.find(
    (one) => says(SIGN_OUT, one) || (one.method === 'DELETE' && one.path === signIn?.path),
  );
  const closing = operations.find(
    (one) =>
      one.method === 'DELETE' && !one.path.includes('{') && /^(me|self|user|account)$/.test(ending(one)),
  );
  return signIn || tokens.size > 0 ? { registration, signIn, signOut, closing, tokens } : undefined;
}

/** `login` with the token under one of the usual names, if the document does not describe the response. */
export function withUsualToken(login: Login): Login | undefined {
  const { signIn } = login;
  const schema = signIn && successOf(signIn).schema;
  if (!schema || schema.propertyNames.length > 0 || schema.keyword('type') === 'string') return undefined;
  return { ...login, tokens: new Map([...login.tokens, [signIn, usual(USUAL_TOKENS)]]) };
}

/** The template for the refresh token that the response to `operation` may have. It is empty if there is none. */
export function refreshTokenOf(operation: Operation): string | undefined {
  const { schema } = successOf(operation);
  if (schema.propertyNames.length === 0) return usual(['refresh_token', 'refreshToken'], "''");
  const keys = tokenIn(schema, ['refreshtoken', 'refresh']);
  return keys && inBody(keys).replace(/\}$/, " ?: ''}");
}

/** The template for the first of `names` that a body or its `data` has. */
function usual(names: readonly string[], ...otherwise: string[]): string {
  const places = ['body', 'body.data'].flatMap((holder) => names.map((name) => `${holder}.${name}`));
  return `\${${[...places, ...otherwise].join(' ?: ')}}`;
}

function tokenIn(
  schema: Schema,
  wanted: readonly string[] = TOKEN_FIELDS,
  depth: number = 0,
): string[] | undefined {
  const texts = schema.propertyNames.filter((name) => schema.property(name)?.type === 'string');
  const own = findName(texts, wanted);
  if (own !== undefined) return [own];
  for (const name of depth < 2 ? schema.propertyNames : []) {
    const inner = tokenIn(schema.property(name)!, wanted, depth + 1);
    if (inner) return [name, ...inner];
  }
  return undefined;
}
