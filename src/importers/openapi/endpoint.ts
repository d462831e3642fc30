/** Where the system is, and how to get in. */
import { literal } from '../../project/literal.js';
import { DEFAULT_URL } from '../../project/starter.js';
import type { Credentials } from '../credentials.js';
import { isLoopback } from '../hosts.js';
import type { Item } from './document.js';
import type { Operation } from './operations.js';

/** Learning writes and deletes, so a server on this machine goes before the others. */
export function urlOf(root: Item): string {
  const urls = root
    .get('servers')
    .items()
    .flatMap((server) => {
      const written = server
        .get('url')
        .text?.replace(
          /\{([^}]*)\}/g,
          (_, name: string) => server.get('variables').get(name).get('default').text ?? '',
        );
      const url =
        written !== undefined && URL.canParse(written, DEFAULT_URL) && new URL(written, DEFAULT_URL);
      return url && /^https?:$/.test(url.protocol) ? [url] : [];
    });
  const url = urls.find(isLoopback) ?? urls[0] ?? new URL(DEFAULT_URL);
  return url.href.replace(/\/$/, '');
}

export interface Access {
  /** Settings of the endpoint. */
  readonly settings: Record<string, unknown>;
  /** Keys of each request. */
  readonly everywhere: Record<string, Record<string, string>>;
}

/** Meets the document's first security requirement, or else the first that an operation has. */
export function accessOf(root: Item, operations: readonly Operation[], credentials: Credentials): Access {
  const access: Access = { settings: {}, everywhere: {} };
  const requirements = [root, ...operations.map(({ item }) => item)].flatMap((one) =>
    one.get('security').items(),
  );
  const requirement = requirements.find((one) => one.keys().length > 0);
  for (const key of requirement?.keys() ?? []) {
    const scheme = root.get('components').get('securitySchemes').get(key);
    const [type, place, name] = ['type', 'in', 'name'].map((one) => scheme.get(one).text);
    const method = scheme.get('scheme').text?.toLowerCase() ?? '';
    const login = (): object => ({
      user: credentials.add('user', { isSecret: false }),
      password: credentials.add('password'),
    });
    if (type === 'apiKey' && name !== undefined) {
      const [holder, slot] =
        place === 'header'
          ? [access.settings, 'headers']
          : [access.everywhere, place === 'query' ? 'query' : 'cookies'];
      holder[slot] = { ...(holder[slot] as object), [name]: credentials.add('key') };
    } else if (type === 'http' && ['basic', 'digest', 'ntlm'].includes(method))
      access.settings.auth = { [method]: login() };
    else if (method === 'bearer' || type === 'oauth2' || type === 'openIdConnect') {
      const flows = scheme.get('flows');
      const flow = ['clientCredentials', 'password'].find(
        (one) => flows.get(one).get('tokenUrl').text !== undefined,
      );
      const scope = requirement!
        .get(key)
        .items()
        .map(({ text }) => text)
        .join(' ');
      access.settings.auth = flow
        ? {
            oauth2: {
              tokenUrl: literal(flows.get(flow).get('tokenUrl').text),
              clientId: credentials.add('client id', { isSecret: false }),
              clientSecret: credentials.add('client secret'),
              ...(scope && { scope: literal(scope) }),
              ...(flow === 'password' && login()),
            },
          }
        : { bearer: credentials.add('token') };
    } else scheme.warn(`The security scheme "${key}" is not set up. Add it to the endpoint.`);
  }
  return access;
}
