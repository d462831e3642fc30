/** Where the imported project sends its requests, with a note wherever that may surprise. */
import { DEFAULT_URL } from '../../project/starter.js';
import type { Hosts } from '../hosts.js';
import type { AlexEnvironment } from './export.js';
import type { Ledger } from './scope.js';

export class Addresses {
  readonly #notes: Set<string>;
  readonly #hosts: Hosts;
  readonly #environment: AlexEnvironment | undefined;
  readonly #override: string | undefined;

  /** `override` goes in place of the URLs of `environment`. */
  constructor(
    { notes, hosts }: Ledger,
    environment: AlexEnvironment | undefined,
    override: string | undefined,
  ) {
    this.#notes = notes;
    this.#hosts = hosts;
    this.#environment = environment;
    this.#override = override;
  }

  /** The address of the URL that ALEX calls `base`. */
  of(base: string): string {
    const exported = this.#environment?.urls.find(({ name }) => name === base)?.url;
    if (this.#override !== undefined) return this.#hosts.replace(exported, this.#override);
    if (exported === undefined)
      this.#notes.add(`The export has no address for "${base}", so it is ${DEFAULT_URL}.`);
    return this.#hosts.use(exported ?? DEFAULT_URL);
  }

  /** `url`, which the project uses only when `environment` is chosen by name. */
  in({ name }: AlexEnvironment, url: string): string {
    return this.#hosts.mention(
      url,
      (origin) => `With the environment "${name}", requests go to ${origin}, which is not this machine.`,
    );
  }

  /** An action may have a whole URL in place of a path, and no override changes that. */
  checkAction(url: string): void {
    this.#hosts.use(url, (origin) => `A step has a whole URL at ${origin}, which is not this machine.`);
  }
}
