import { Compiler, type SiteOptions, type Unit } from './compiler.js';
import type { Matcher, Parameter } from './definition.js';
import type { Path } from './errors.js';
import { ownFunction, ownMatcher, type FunctionDefinition, type MatcherDefinition } from './extensions.js';
import { functions } from './functions/index.js';
import { matchers } from './matchers/index.js';
import { checkDepth, compilePattern, tentatively, type Pattern, type PatternOptions } from './pattern.js';
import type { Evaluate } from './scope.js';
import type { Site } from './site.js';
import { parseCondition, parseTemplate } from './syntax/parser.js';
import { literal, lookUp, quotedText } from './syntax/tree.js';
import type { Template } from './template.js';
import { isRecord } from './values.js';

export interface Extensions {
  readonly functions?: Readonly<Record<string, FunctionDefinition>> | undefined;
  readonly matchers?: Readonly<Record<string, MatcherDefinition>> | undefined;
}

/**
 * Compiles the texts of one project. Each method takes the path `at` which its text stands, for errors to carry.
 * Compile everything, await `prepare()`, and from then on evaluation is synchronous.
 */
export class Language {
  readonly #unit: Unit;

  /** A project's own function or matcher takes the place of a built-in one of that name. */
  constructor(own: Extensions = {}) {
    const extended = <T, U>(
      table: Record<string, T>,
      more: Record<string, U> = {},
      wrap: (name: string, item: U) => T,
    ): Map<string, T> =>
      new Map([
        ...Object.entries(table),
        ...Object.entries(more).map(([name, item]) => [name, wrap(name, item)] as const),
      ]);
    this.#unit = {
      functions: extended(functions, own.functions, ownFunction),
      matchers: extended(matchers, own.matchers, ownMatcher),
      pending: [],
      variablesRead: [],
      variablesCaptured: new Set(),
      fields: new Set(),
    };
  }

  /** Each place that needs a variable (or, by a bare name, a field of the message) to exist. */
  get variablesRead(): Readonly<Unit['variablesRead']> {
    return this.#unit.variablesRead;
  }

  /** The variables that some `@variable()@` sets. */
  get variablesCaptured(): ReadonlySet<string> {
    return this.#unit.variablesCaptured;
  }

  /** Names that messages may have as fields. Reading one that the last message lacks is a failure, not an error. */
  declareFields(names: Iterable<string>): void {
    for (const name of names) this.#unit.fields.add(name);
  }

  template(text: string, at: Path = []): Template {
    return new Compiler(this.#unit, at).template(text);
  }

  /** A condition never fails: in it, what the system left out is null. */
  condition(text: string, at: Path = []): Evaluate<boolean> {
    return this.site(at).test(parseCondition(text, at));
  }

  /** A JSON-like value whose texts and keys are templates. Each evaluation makes a fresh copy. */
  value(json: unknown, at: Path = []): Evaluate {
    const compile = (value: unknown, path: Path): Evaluate => {
      checkDepth(path, path.length - at.length);
      if (typeof value === 'string') {
        const template = this.template(value, path);
        return (scope) => template.value(scope);
      }
      if (Array.isArray(value)) {
        const items = value.map((item, index) => compile(item, [...path, index]));
        return (scope) => items.map((item) => item(scope));
      }
      if (!isRecord(value)) return () => value;
      const entries = Object.entries(value).map(
        ([key, item]) => [this.template(key, [...path, key]), compile(item, [...path, key])] as const,
      );
      return (scope) => Object.fromEntries(entries.map(([key, item]) => [key.text(scope), item(scope)]));
    };
    return compile(json, at);
  }

  /** An expected value, whose texts are templates or matchers. */
  pattern(expected: unknown, at: Path = [], options: PatternOptions = {}): Pattern {
    const pattern = compilePattern(expected, at, options, (text, path) => {
      const key = path.findLast((step) => typeof step === 'string');
      return new Compiler(this.#unit, path, {
        name: (path === at ? options.name : undefined) ?? key,
      }).patternOrConstant(text);
    });
    return (actual, scope) => tentatively(scope, scope.message, (inner) => pattern(actual, inner));
  }

  /** The matcher that an expected text is, if it is one. */
  matcher(text: string, at: Path, options?: SiteOptions): Evaluate<Matcher> | undefined {
    return new Compiler(this.#unit, at, options).wholeMatcher(text);
  }

  /** A variable or counter by its name, whatever characters that holds. */
  entry(table: 'variable' | 'counter', name: string, at: Path): Evaluate {
    return this.site(at).compile(lookUp(table, literal(name, 0), 0));
  }

  /** A whole text as the argument of one parameter, such as a regular expression or a query. */
  argument<T>(parameter: Parameter<T>, text: string, at: Path = [], options?: SiteOptions): Evaluate<T> {
    return parameter.bind([quotedText(parseTemplate(text, at), 0)], this.site(at, options));
  }

  /** For what compiles a text in a way of its own. */
  site(at: Path, options?: SiteOptions): Site {
    return new Compiler(this.#unit, at, options);
  }

  /** Loads the libraries that the texts compiled so far need, and finishes checking those texts. */
  async prepare(): Promise<void> {
    const { pending } = this.#unit;
    for (let task = pending.shift(); task; task = pending.shift()) await task();
  }
}
