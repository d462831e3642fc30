import type { Names } from './names.js';

/** The passwords, tokens and keys of an imported project. Each is a variable that is read from the environment. */
export class Credentials {
  readonly #names: Names;
  readonly #given = new Map<string, { key: string; isSecret: boolean }>();

  constructor(names: Names) {
    this.#names = names;
  }

  /** The expression for a new credential: "token" gives the variable `apiToken`, which reads `API_TOKEN`. */
  add(words: string, { isSecret = true } = {}): string {
    const name = this.#names.take('api', words);
    this.#given.set(name, { key: name.replace(/[A-Z]/g, '_$&').toUpperCase(), isSecret });
    return `\${${name}}`;
  }

  /** Entries for the project's `variables`. */
  get variables(): Record<string, string> {
    return Object.fromEntries([...this.#given].map(([name, { key }]) => [name, `\${env.${key}}`]));
  }

  /** Entries for the project's `secrets`. */
  get secrets(): string[] {
    return [...this.#given].filter(([, { isSecret }]) => isSecret).map(([name]) => name);
  }

  /** What the user must be told, if anything. */
  get warnings(): string[] {
    const keys = [...this.#given.values()].map(({ key }) => key);
    return keys.length > 0 ? [`Set these in the environment: ${keys.join(', ')}.`] : [];
  }
}
