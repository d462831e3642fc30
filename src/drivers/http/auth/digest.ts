/** HTTP Digest (RFC 7616), and its older form without `qop` (RFC 2069). */
import { createHash, randomBytes } from 'node:crypto';
import { quote } from '../headers.js';
import type { Request } from '../transport.js';
import type { Challenge } from './challenges.js';
import type { Login } from './schema.js';

const HASHES = new Map([
  ['md5', 'md5'],
  ['sha-256', 'sha256'],
  ['sha-512-256', 'sha512-256'],
]);
/** Each nonce is used once. */
const COUNT = '00000001';

/** The `Authorization` for the first challenge that can be met, since a server lists them as it prefers them. */
export function answerDigest(
  challenges: readonly Challenge[],
  { method, url, body }: Pick<Request, 'method' | 'url' | 'body'>,
  { user, password }: Login,
  cnonce: string = randomBytes(16).toString('hex'),
): string | undefined {
  for (const { scheme, parameters } of challenges) {
    const {
      realm = '',
      nonce,
      opaque,
      algorithm = 'MD5',
      qop: offered,
      userhash,
    } = Object.fromEntries(parameters);
    const name = HASHES.get(algorithm.toLowerCase().replace(/-sess$/, ''));
    const qop = ['auth', 'auth-int'].find((one) => offered?.split(/\s*,\s*/).includes(one));
    if (scheme !== 'digest' || nonce === undefined || !name || (offered && !qop)) continue;

    const hashOf = (data: string | Buffer): string => createHash(name).update(data).digest('hex');
    const hash = (...parts: string[]): string => hashOf(parts.join(':'));
    const uri = url.pathname + url.search;
    const isSession = /-sess$/i.test(algorithm);
    const key = isSession ? hash(hash(user, realm, password), nonce, cnonce) : hash(user, realm, password);
    const target = qop === 'auth-int' ? hash(method, uri, hashOf(body ?? '')) : hash(method, uri);
    const response = qop ? hash(key, nonce, COUNT, cnonce, qop, target) : hash(key, nonce, target);
    const isHashed = userhash === 'true';
    const quoted = { username: isHashed ? hash(user, realm) : user, realm, nonce, uri, response, opaque };
    const fields = [
      ...Object.entries(quoted).map(([field, value]) => value !== undefined && `${field}=${quote(value)}`),
      parameters.has('algorithm') && `algorithm=${algorithm}`,
      qop && `qop=${qop}, nc=${COUNT}`,
      (qop ?? isSession) && `cnonce=${quote(cnonce)}`,
      isHashed && 'userhash=true',
    ];
    return `Digest ${fields.filter(Boolean).join(', ')}`;
  }
  return undefined;
}
