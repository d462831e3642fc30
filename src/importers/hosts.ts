/** Where an imported project sends its requests. Learning writes and deletes, so another machine is never a silent choice. */

const LOOPBACK = /^(?:(?:.+\.)?localhost\.?|127(?:\.\d+){3}|0\.0\.0\.0|\[::1?\])$/;

/** Whether `url` names this machine. */
export const isLoopback = (url: URL): boolean => LOOPBACK.test(url.hostname);

/** `address` if it is a whole URL of HTTP or HTTPS. */
export function httpUrlOf(address: string | undefined): URL | undefined {
  return address !== undefined && /^\s*https?:/i.test(address) && URL.canParse(address)
    ? new URL(address)
    : undefined;
}

/** Warns once of each origin that is not this machine. */
export class Hosts {
  readonly #warnings: Set<string>;
  readonly #warned = new Set<string>();
  #isRemote = false;

  constructor(warnings: Set<string>) {
    this.#warnings = warnings;
  }

  /** Whether learning the project would reach another machine. */
  get isRemote(): boolean {
    return this.#isRemote;
  }

  /** Takes note that the project sends requests to `address`, and gives it back. */
  use(address: string, warningOf: (origin: string) => string = learningWarning): string {
    const url = httpUrlOf(address);
    this.#isRemote ||= url !== undefined && !isLoopback(url);
    return this.mention(address, warningOf);
  }

  /** Like `use`, for an address that the project uses only when the user asks for it. */
  mention(address: string, warningOf: (origin: string) => string): string {
    const url = httpUrlOf(address);
    if (url !== undefined && !isLoopback(url) && !this.#warned.has(url.origin)) {
      this.#warned.add(url.origin);
      this.#warnings.add(warningOf(url.origin));
    }
    return address;
  }

  /**
   * The address that `--url` gives in place of `original`, which is a URL or a path. Without a path of its own it keeps
   * that of `original`, because the paths of the requests start from there.
   */
  replace(original: string | undefined, override: string): string {
    this.use(override, (origin) => `${learningAt(origin)} Make sure that it is a test system.`);
    const url = new URL(override);
    const path = (original?.startsWith('/') ? original : httpUrlOf(original)?.pathname)?.replace(/\/$/, '');
    if (!path) return override;
    if (url.pathname === '/') return Object.assign(url, { pathname: path }).href;
    if (!url.pathname.replace(/\/$/, '').endsWith(path))
      this.#warnings.add(`The path of --url goes in place of ${path}, which the imported file has.`);
    return override;
  }
}

function learningAt(origin: string): string {
  return `Learning will create and delete data at ${origin}, which is not this machine.`;
}

function learningWarning(origin: string): string {
  return `${learningAt(origin)} For a test system, give --url.`;
}
