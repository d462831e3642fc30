/** Routes that verify credentials: ada with the password "analytical", and the client shop with "s3cr3t:&". */
import { createHash, createHmac, randomBytes } from 'node:crypto';
import type { ServerResponse } from 'node:http';
import { json, type Handler } from './servers.js';

const refuse = (response: ServerResponse, challenge: string | string[]) =>
  response.writeHead(401, { 'www-authenticate': challenge }).end('who are you?');

const nonces = new Set<string>();

/** The query may set `algorithm` and `qop`. A nonce is good once. */
const digest: Handler = ({ headers, method, url, query, bytes }, response) => {
  const { algorithm = 'MD5', qop = 'auth' } = Object.fromEntries(query);
  const pairs = (headers.authorization ?? '').matchAll(/(\w+)=(?:"([^"]*)"|([^,]*))/g);
  const got = Object.fromEntries([...pairs].map(([, name, quoted, bare]) => [name, quoted ?? bare]));
  const h = (data: string | Buffer) =>
    createHash(algorithm.replace('-sess', '').replace('SHA-', 'sha')).update(data).digest('hex');
  let a1 = h('ada:a, b:analytical');
  if (algorithm.endsWith('-sess')) a1 = h(`${a1}:${got.nonce}:${got.cnonce}`);
  const a2 = h(qop === 'auth-int' ? `${method}:${url}:${h(bytes)}` : `${method}:${url}`);
  const expected = h(
    qop ? `${a1}:${got.nonce}:${got.nc}:${got.cnonce}:${qop}:${a2}` : `${a1}:${got.nonce}:${a2}`,
  );
  if (nonces.delete(got.nonce) && got.username === 'ada' && got.opaque === 'o' && got.response === expected)
    return response.end('welcome');
  const nonce = randomBytes(10).toString('base64');
  nonces.add(nonce);
  refuse(
    response,
    `Basic realm="x", Digest realm="a, b", nonce="${nonce}", opaque="o", algorithm=${algorithm}${qop && `, qop="${qop}"`}`,
  );
};

/** MD4 of "analytical" in UTF-16LE, as a domain controller stores it. */
const NT_HASH = Buffer.from('e0c94337fddc411dce8e1e37d86bf2fa', 'hex');
const challenges = new WeakMap<object, Buffer>();
const trusted = new WeakSet<object>();

/** NTLMv2 as in MS-NLMP 3.3.2. As with IIS, the handshake is bound to one socket, which is trusted afterwards. */
const ntlm: Handler = ({ headers, socket }, response) => {
  const message = Buffer.from(headers.authorization?.replace(/^NTLM /, '') ?? '', 'base64');
  const type = message.subarray(0, 8).toString() === 'NTLMSSP\0' ? message.readUInt32LE(8) : 0;
  if (type === 1) {
    const targetInfo = Buffer.concat([
      Buffer.from([2, 0, 6, 0]),
      Buffer.from('LAB', 'utf16le'),
      Buffer.alloc(4),
    ]);
    const head = Buffer.alloc(48);
    head.write('NTLMSSP\0\x02');
    head.writeUInt32LE(48, 16);
    head.writeUInt32LE(0x00888201, 20); // Unicode, NTLM, always sign, extended security, target info
    challenges.set(socket, randomBytes(8)).get(socket)!.copy(head, 24);
    for (const at of [40, 42]) head.writeUInt16LE(targetInfo.length, at);
    head.writeUInt32LE(48, 44);
    return refuse(response, `NTLM ${Buffer.concat([head, targetInfo]).toString('base64')}`);
  }
  if (type === 3 && challenges.has(socket)) {
    const field = (at: number) =>
      message.subarray(message.readUInt32LE(at + 4)).subarray(0, message.readUInt16LE(at));
    const [answer, domain, user] = [field(20), field(28).toString('utf16le'), field(36).toString('utf16le')];
    const hmac = (key: Buffer, data: Buffer) => createHmac('md5', key).update(data).digest();
    const key = hmac(NT_HASH, Buffer.from(user.toUpperCase() + domain, 'utf16le'));
    const proof = hmac(key, Buffer.concat([challenges.get(socket)!, answer.subarray(16)]));
    if (user === 'ada' && domain === 'LAB' && proof.equals(answer.subarray(0, 16))) trusted.add(socket);
  }
  return trusted.has(socket) ? response.end('welcome') : refuse(response, ['Negotiate', 'NTLM']);
};

/** `grants` lists what was granted. A refresh token is good once. */
export const issuer = { grants: [] as string[], access: new Set<string>(), refresh: new Set<string>() };

const token: Handler = ({ headers, bytes, query }, response) => {
  const form = Object.fromEntries(new URLSearchParams(bytes.toString()));
  const [id, secret] = headers.authorization
    ? atob(headers.authorization.slice(6)).split(':').map(decodeURIComponent)
    : [form.client_id, form.client_secret];
  if (id !== 'shop' || secret !== 's3cr3t:&') return json(response, { error: 'invalid_client' }, 401);
  const isGood = {
    client_credentials: () => true,
    password: () => form.username === 'ada' && form.password === 'analytical',
    refresh_token: () => issuer.refresh.delete(form.refresh_token),
  }[form.grant_type];
  if (!isGood?.()) return json(response, { error: 'invalid_grant' }, 400);
  issuer.grants.push([form.grant_type, form.scope, form.audience].filter(Boolean).join(' '));
  const [access, refresh] = [
    `access-${randomBytes(8).toString('hex')}`,
    `refresh-${randomBytes(8).toString('hex')}`,
  ];
  issuer.access.add(access);
  issuer.refresh.add(refresh);
  json(response, {
    access_token: access,
    refresh_token: refresh,
    token_type: 'Bearer',
    expires_in: Number(query.get('life') ?? 3600),
  });
};

export const guards: Record<string, Handler> = {
  basic: ({ headers }, response) =>
    headers.authorization === `Basic ${btoa('ada:analytical')}`
      ? response.end('welcome')
      : refuse(response, 'Basic realm="x"'),
  bearer({ headers }, response) {
    const [scheme, given] = (headers.authorization ?? '').split(' ');
    return scheme === 'Bearer' && (given === 't0k3n' || issuer.access.has(given))
      ? response.end('welcome')
      : refuse(response, 'Bearer');
  },
  session: (_, response) => json(response, { token: 't0k3n' }),
  digest,
  ntlm,
  token,
};
