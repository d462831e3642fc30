import { orElse } from './definition.js';
import type { Evaluate, Scope } from './scope.js';
import { toText } from './values.js';

/** A text with expressions in it. */
export class Template {
  /** Literal text, and the expressions between. */
  readonly parts: readonly (string | Evaluate)[];
  /** The text, if it holds no expression. */
  readonly constant: string | undefined;

  constructor(parts: readonly (string | Evaluate)[]) {
    this.parts = parts;
    this.constant = parts.every((part) => typeof part === 'string') ? parts.join('') : undefined;
  }

  /** The text; but if the template is one expression and nothing else, that expression's value. */
  value(scope: Scope): unknown {
    const [only] = this.parts;
    return this.parts.length === 1 && typeof only === 'function' ? (only(scope) ?? null) : this.text(scope);
  }

  /** `escape` is given the text of each computed value, and all that stands before it. */
  text(scope: Scope, escape?: (computed: string, before: string) => string): string {
    let text = '';
    for (const part of this.parts) {
      if (typeof part === 'string') text += part;
      else text += escape ? escape(toText(part(scope)), text) : toText(part(scope));
    }
    return text;
  }

  /** The text for an output, which has no step to fail: what the system left out is written `<missing>`. */
  output(scope: Scope): string {
    return this.parts
      .map((part) => (typeof part === 'string' ? part : toText(orElse(part, '<missing>')(scope))))
      .join('');
  }
}
