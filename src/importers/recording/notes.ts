import { brief } from '../brief.js';

/** What the user must know of an import. Each cause is one line, however many requests it concerns. */
export class Notes {
  readonly #subjects = new Map<string, Set<string>>();

  /** With subjects, `sentence` is followed by a colon and the first few of them. */
  add(sentence: string, ...subjects: string[]): void {
    const known = this.#subjects.get(sentence) ?? new Set();
    for (const subject of subjects) known.add(subject);
    this.#subjects.set(sentence, known);
  }

  /** `mask` hides credentials, before a long subject is cut. */
  lines(mask: (text: string) => string): string[] {
    return [...this.#subjects].map(([sentence, subjects]) =>
      subjects.size === 0 ? sentence : `${sentence}: ${brief([...subjects], mask)}.`,
    );
  }
}
