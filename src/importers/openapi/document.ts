/** An API document as OpenAPI 3, whichever version it is written in and wherever its files are. */
import { httpUrlOf } from '../hosts.js';
import { readFiles } from './files.js';
import { Item } from './item.js';
import { References } from './references.js';
import { upgradeSwagger } from './swagger.js';
import { isLocal, resolveUrl } from './urls.js';

export { Item };

/** `source` is a file or a URL. `allowedHosts` are those, beside its own, that a `$ref` may be fetched from. */
export async function readDocument(
  source: string,
  { allowedHosts = [] }: { allowedHosts?: readonly string[] | undefined } = {},
): Promise<{ root: Item; warnings: Set<string> }> {
  const files = await readFiles(source, allowedHosts);
  const { url } = files.main;
  const warnings = new Set<string>();
  const references = new References(files);
  const written = new Item(references.top, { references, warnings });
  const root = /^2(\.|$)/.test(written.get('swagger').text ?? '') ? upgradeSwagger(written, url) : written;
  if (!/^3(\.|$)/.test(root.get('openapi').text ?? ''))
    throw root
      .get('openapi')
      .error(
        'This is no OpenAPI 3 document, which has a line such as "openapi: 3.0.3", nor one with "swagger: 2.0".' +
          (root.raw('info').raw('_postman_id').exists ? ' For a Postman collection, use --postman.' : ''),
      );
  if (root.get('paths').keys().length === 0 && root.raw('webhooks').exists)
    throw root
      .raw('webhooks')
      .error('The document has only webhooks, which the system sends. There are no operations to call.');
  return { root: isLocal(url) ? root : root.withKeys({ servers: absoluteServers(root, url) }), warnings };
}

/** The URL of a server, with the defaults of its variables. */
export function serverUrlOf(server: Item): string | undefined {
  const defaultOf = (_: string, name: string): string =>
    server.get('variables').get(name).get('default').text ?? '';
  return server.get('url').text?.replace(/\{([^}]*)\}/g, defaultOf);
}

/** A server's URL is relative to that of the document, and is "/" if none is given. */
function absoluteServers(root: Item, base: URL): unknown[] {
  const servers = root.get('servers').items();
  if (servers.length === 0) return [{ url: base.origin }];
  return servers.map((server) => {
    const written = serverUrlOf(server) ?? '';
    if (httpUrlOf(written)) return server;
    const url = resolveUrl(written || '/', base);
    return url ? server.withKeys({ url: url.href }) : server;
  });
}
