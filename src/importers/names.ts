/** Turns the words of an imported file into the expressions and names of a project. */

/** The expression for what lies at `keys` in the last message's body. */
export function inBody(keys: readonly string[]): string {
  return `\${body${keys.map((key) => (/^[A-Za-z]\w*$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`)).join('')}}`;
}

/** Gives out names, none of them twice. */
export class Names {
  readonly #taken = new Set<string>();

  /** The words of `phrases` in camel case, fit for a variable. */
  take(...phrases: string[]): string {
    const words =
      phrases
        .join(' ')
        .normalize('NFKD')
        .replace(/\p{M}/gu, '')
        .match(/[A-Za-z\d]+/g) ?? [];
    const joined = words
      .map((word, index) => (index > 0 ? word[0]!.toUpperCase() + word.slice(1) : word))
      .join('');
    return this.takeAsItIs(/^[A-Za-z]/.test(joined) ? joined : `n${joined}`);
  }

  takeAsItIs(stem: string): string {
    let name = stem;
    for (let count = 2; this.#taken.has(name); count++) name = `${stem}${count}`;
    this.#taken.add(name);
    return name;
  }
}
