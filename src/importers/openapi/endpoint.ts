/** Where the system is. */
import { DEFAULT_URL } from '../../project/starter.js';
import { httpUrlOf, isLoopback, type Hosts } from '../hosts.js';
import { serverUrlOf, type Item } from './document.js';
import type { Operation } from './operations.js';

/** The addresses that a project uses for those of its document. `override` is that of `--url`. */
export class Addresses {
  readonly endpoint: string;
  /** The document's own server. */
  readonly written: string;
  readonly #hosts: Hosts;
  readonly #override: string | undefined;

  constructor(root: Item, hosts: Hosts, override: string | undefined) {
    [this.#hosts, this.#override] = [hosts, override];
    this.written = urlOf(root.get('servers').items(), DEFAULT_URL) ?? DEFAULT_URL;
    this.endpoint = override === undefined ? hosts.use(this.written) : hosts.replace(this.written, override);
  }

  /** What goes before the path of an operation that has servers of its own. */
  baseOf({ servers }: Operation): string {
    const own = urlOf(servers, this.written);
    if (own === undefined || own === this.written) return '';
    const base = this.#override === undefined ? this.#hosts.use(own) : this.#moved(own);
    return base.replace(/\/$/, '') === this.endpoint.replace(/\/$/, '') ? '' : base.replace(/\/$/, '');
  }

  tokenUrl(written: string): string {
    if (this.#override !== undefined && httpUrlOf(written)?.origin === new URL(this.written).origin)
      return this.#moved(written);
    return this.#hosts.use(
      written,
      (origin) =>
        `Learning will send your credentials to ${origin}, which is not this machine. See "tokenUrl".`,
    );
  }

  #moved(address: string): string {
    const { pathname, search } = new URL(address);
    return new URL(this.endpoint).origin + pathname + search;
  }
}

/** Learning writes and deletes, so a server on this machine goes before the others. */
function urlOf(servers: readonly Item[], base: string): string | undefined {
  const urls = servers.flatMap((server) => {
    const written = serverUrlOf(server);
    const url = written !== undefined && URL.canParse(written, base) && new URL(written, base);
    return url && /^https?:$/.test(url.protocol) ? [url] : [];
  });
  return (urls.find(isLoopback) ?? urls[0])?.href.replace(/\/$/, '');
}
