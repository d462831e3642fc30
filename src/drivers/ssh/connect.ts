/** Connects, checks the host key and logs in. The library sends no keep-alives and never connects again. */
import { once } from 'node:events';
import type * as Ssh from 'ssh2';
import { z } from 'zod';
import { StateglassError } from '../../errors.js';
import { text, type Endpoint } from '../../symbols/index.js';
import { readSetting, replyTimeout } from '../shared/hosts/index.js';
import {
  addressOf,
  connected,
  connectSocket,
  credentialsOf,
  credentialsShape,
  warnOfReplacedLogin,
  warnOfEndpoint,
  wrongCredentials,
} from '../shared/messaging/index.js';
import { fingerprintOf, knownKeys, parseHostKey, type HostKey } from './host-keys.js';

export const settings = z.strictObject({
  ...credentialsShape,
  key: z.string().optional().describe('A file with the private key to log in with.'),
  passphrase: text.optional(),
  hostKey: z
    .string()
    .regex(/^(any$|SHA256:\S+$|\S+ +AAAA)/, 'Write a fingerprint (SHA256:...), a public key, or "any".')
    .optional()
    .describe("The server's public key or its fingerprint. `any` turns the check off."),
  knownHosts: z.string().optional().describe("A file of servers' keys, as OpenSSH keeps one."),
  timeout: replyTimeout,
});

export type SshEndpoint = Endpoint<z.output<typeof settings>>;

/** The signature algorithms, best first, and the type of key that each needs. */
const ALGORITHMS: readonly (readonly [Ssh.ServerHostKeyAlgorithm, string?])[] = [
  ['ssh-ed25519'],
  ['ecdsa-sha2-nistp256'],
  ['ecdsa-sha2-nistp384'],
  ['ecdsa-sha2-nistp521'],
  ['rsa-sha2-512', 'ssh-rsa'],
  ['rsa-sha2-256', 'ssh-rsa'],
  ['ssh-rsa'],
];

export function warnOfUnused(endpoint: SshEndpoint): void {
  const { key, passphrase, hostKey, knownHosts } = endpoint.settings;
  warnOfReplacedLogin(endpoint);
  if (passphrase && key === undefined)
    warnOfEndpoint(endpoint, 'does not use "passphrase": there is no "key".');
  if (hostKey === 'any' && knownHosts !== undefined)
    warnOfEndpoint(endpoint, 'does not use "knownHosts": "hostKey: any" turns the check off.');
}

export async function connect(
  library: Pick<typeof Ssh, 'Client' | 'utils'>,
  endpoint: SshEndpoint,
  signal: AbortSignal,
): Promise<Ssh.Client> {
  const { user, password } = credentialsOf(endpoint);
  if (user === undefined)
    throw new StateglassError('INVALID_PROJECT', 'SSH needs a user, as in ssh://name@host.');
  const [trusted, identity] = [trustedKeys(endpoint), identityOf(library.utils, endpoint)];
  const sock = await connectSocket({ ...endpoint, settings: {} }, { secure: false, defaultPort: 22, signal });
  const client = new library.Client().on('error', () => undefined); // a `close` follows
  let stranger: string | undefined;
  try {
    client.on('keyboard-interactive', (_name, _text, _language, prompts, answer) =>
      answer(prompts.map(() => password!)),
    );
    const ready = once(client, 'ready');
    client.connect({
      sock,
      username: user,
      ...identity,
      ...(password === undefined ? {} : { password, tryKeyboard: true }),
      readyTimeout: 0,
      algorithms: { serverHostKey: preferring(trusted) },
      hostVerifier(key: Buffer) {
        const shown = fingerprintOf(key);
        if (endpoint.settings.hostKey === 'any' || trusted.some(({ fingerprint }) => fingerprint === shown))
          return true;
        stranger = shown;
        return false;
      },
    });
    await connected(ready, signal);
    return client;
  } catch (thrown) {
    sock.destroy();
    if (stranger !== undefined) throw untrusted(endpoint, stranger, trusted.length > 0);
    const isRefused = (thrown as Ssh.ClientErrorExtensions).level === 'client-authentication';
    throw isRefused ? wrongCredentials(endpoint, `nothing that was given lets "${user}" in.`) : thrown;
  }
}

function trustedKeys(endpoint: SshEndpoint): HostKey[] {
  const { hostKey, knownHosts } = endpoint.settings;
  const { host, port } = addressOf(endpoint.url, 22);
  const file = knownHosts === undefined ? '' : readSetting(endpoint, 'knownHosts', knownHosts).toString();
  return [...(hostKey === undefined ? [] : [parseHostKey(hostKey)]), ...knownKeys(file, host, port)];
}

/** A server has several keys and shows one, so ask first for a type that is known. */
function preferring(trusted: readonly HostKey[]): Ssh.ServerHostKeyAlgorithm[] {
  const known = ALGORITHMS.filter(([name, needed = name]) => trusted.some(({ type }) => type === needed));
  return [...new Set([...known, ...ALGORITHMS])].map(([name]) => name);
}

function identityOf(
  utils: typeof Ssh.utils,
  endpoint: SshEndpoint,
): Pick<Ssh.ConnectConfig, 'privateKey' | 'passphrase'> {
  const { key, passphrase = '' } = endpoint.settings;
  if (key === undefined) return {};
  const privateKey = readSetting(endpoint, 'key', key);
  const parsed = utils.parseKey(privateKey, passphrase);
  if (!(parsed instanceof Error) && parsed.isPrivateKey()) return { privateKey, passphrase };
  const reason =
    parsed instanceof Error
      ? `${parsed.message}. Does it need a "passphrase", or another one?`
      : 'it is a public key.';
  throw new StateglassError('INVALID_FILE', `"key" cannot be used: ${reason}`);
}

function untrusted({ name }: SshEndpoint, shown: string, expected: boolean): StateglassError {
  const advice = expected
    ? 'which is not the one that is known for it.'
    : 'and none is known for it. If it is the right one, give it as "hostKey".';
  return new StateglassError(
    'SYSTEM_ERROR',
    `The endpoint "${name}" showed the host key ${shown}, ${advice}`,
  );
}
