/** Where the imported project sends its requests, with a note wherever that may surprise. */
import { DEFAULT_URL } from '../../project/starter.js';
import { isLoopback } from '../loopback.js';
import type { AlexEnvironment } from './export.js';

export class Addresses {
  readonly #notes: Set<string>;
  readonly #environment: AlexEnvironment | undefined;
  readonly #override: string | undefined;
  /** The remote origins that a note names already. */
  readonly #noted = new Set<string>();

  /** `override` goes in place of the URLs of `environment`. */
  constructor(notes: Set<string>, environment: AlexEnvironment | undefined, override: string | undefined) {
    this.#notes = notes;
    this.#environment = environment;
    this.#override = override;
  }

  /** The address of the URL that ALEX calls `base`. */
  of(base: string): string {
    const exported = this.#environment?.urls.find(({ name }) => name === base)?.url;
    if (this.#override !== undefined) return this.#replace(base, exported, this.#override);
    if (exported === undefined)
      this.#notes.add(`The export has no address for "${base}", so it is ${DEFAULT_URL}.`);
    else
      this.#noteRemote(
        exported,
        (origin) =>
          `Learning will create and delete data at ${origin}, which is not this machine. For a test system, give --url.`,
      );
    return exported ?? DEFAULT_URL;
  }

  /** `url`, which the project uses when `environment` is chosen by name. */
  in({ name }: AlexEnvironment, url: string): string {
    this.#noteRemote(
      url,
      (origin) => `With the environment "${name}", requests go to ${origin}, which is not this machine.`,
    );
    return url;
  }

  /** An action may have a whole URL in place of a path, and no override changes that. */
  checkAction(url: string): void {
    this.#noteRemote(url, (origin) => `A step has a whole URL at ${origin}, which is not this machine.`);
  }

  /** An override without a path takes that of the export, because the paths of the actions start from there. */
  #replace(base: string, exported: string | undefined, override: string): string {
    const path = parse(exported)?.pathname.replace(/\/$/, '');
    if (!path) return override;
    const url = new URL(override);
    if (url.pathname === '/') return Object.assign(url, { pathname: path }).href;
    if (!url.pathname.replace(/\/$/, '').endsWith(path))
      this.#notes.add(`The path of --url goes in place of ${path}, which the export has for "${base}".`);
    return override;
  }

  #noteRemote(address: string, noteOf: (origin: string) => string): void {
    const url = parse(address);
    if (url === undefined || isLoopback(url) || this.#noted.has(url.origin)) return;
    this.#noted.add(url.origin);
    this.#notes.add(noteOf(url.origin));
  }
}

function parse(address: string | undefined): URL | undefined {
  return address !== undefined && /^\s*https?:/i.test(address) && URL.canParse(address)
    ? new URL(address)
    : undefined;
}
