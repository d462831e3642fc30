/** Turns the tree of one text into closures. Names of functions and matchers are resolved here, once. */
import { didYouMean } from '../suggest.js';
import { orElse, type Definition, type Matcher } from './definition.js';
import { EvaluationFailure, ExpressionError, type Path } from './errors.js';
import { operators } from './operators.js';
import { compilePath } from './paths.js';
import { equalTo, mismatch, type Pattern } from './pattern.js';
import type { Evaluate } from './scope.js';
import type { Site } from './site.js';
import { parseMatcher, parseTemplate } from './syntax/parser.js';
import { call, type Node, type NodeOf } from './syntax/tree.js';
import { Template } from './template.js';
import { isNull, isTrue, toText } from './values.js';

/** What all the texts of one project share. */
export interface Unit {
  readonly functions: ReadonlyMap<string, Definition>;
  readonly matchers: ReadonlyMap<string, Definition<Matcher>>;
  readonly pending: (() => Promise<void>)[];
  readonly variablesRead: { name: string; path: Path; offset: number; hint?: string | undefined }[];
  readonly variablesCaptured: Set<string>;
  readonly fields: Set<string>;
}

export interface SiteOptions {
  readonly name?: string | undefined;
  readonly namespaces?: Readonly<Record<string, string>> | undefined;
}

export class Compiler implements Site {
  readonly path: Path;
  readonly name: string | undefined;
  readonly namespaces: Readonly<Record<string, string>>;
  readonly #unit: Unit;

  constructor(unit: Unit, path: Path, { name, namespaces = {} }: SiteOptions = {}) {
    this.#unit = unit;
    this.path = path;
    this.name = name;
    this.namespaces = namespaces;
  }

  compile(node: Node): Evaluate {
    switch (node.kind) {
      case 'literal':
        return () => node.value;
      case 'text': {
        const parts = node.parts.map((part) => (typeof part === 'string' ? () => part : this.compile(part)));
        return (scope) => parts.map((part) => toText(part(scope))).join('');
      }
      case 'path':
        return compilePath(node, this);
      case 'call':
        return this.#call('function', this.#unit.functions, node);
      case 'comparison': {
        const { operator, left, right, offset, negated } = node;
        if (right.kind === 'literal') this.#refuseBareWord(left);
        const test = operators[operator]!({ name: operator, args: [left, right], offset }, this);
        return (scope) => test(scope) !== negated;
      }
      case 'logic': {
        const tests = node.operands.map((operand) => this.test(operand));
        if (node.operator === '&&') return (scope) => tests.every((test) => test(scope));
        return (scope) => tests.some((test) => test(scope));
      }
      case 'not': {
        const test = this.test(node.operand);
        return (scope) => !test(scope);
      }
      case 'choice': {
        const [test, yes, no] = [this.test(node.test), this.compile(node.yes), this.compile(node.no)];
        return (scope) => (test(scope) ? yes(scope) : no(scope));
      }
      case 'fallback': {
        const first =
          node.first.kind === 'path'
            ? compilePath(node.first, this, true)
            : orElse(this.compile(node.first), null);
        const otherwise = this.compile(node.otherwise);
        return (scope) => {
          const value = first(scope);
          return isNull(value) ? otherwise(scope) : value;
        };
      }
    }
  }

  test(node: Node): Evaluate<boolean> {
    this.#refuseBareWord(node);
    const value = orElse(this.compile(node), false);
    return (scope) => isTrue(value(scope));
  }

  matcher(node: Node): Evaluate<Matcher> {
    const { functions, matchers } = this.#unit;
    const isMatcher = node.kind === 'call' && (matchers.has(node.name) || !find(functions, node.name));
    return this.#call('matcher', matchers, isMatcher ? node : call('equalTo', [node], node.offset));
  }

  template(text: string): Template {
    const parts = parseTemplate(text, this.path);
    return new Template(parts.map((part) => (typeof part === 'string' ? part : this.compile(part))));
  }

  /** Gives `undefined` for a text that is not a matcher between two `@`. */
  wholeMatcher(text: string): Evaluate<Matcher> | undefined {
    const node = parseMatcher(text, this.path);
    return node?.kind === 'call' ? this.#call('matcher', this.#unit.matchers, node) : undefined;
  }

  patternOrConstant(text: string): Pattern | string {
    const matcher = this.wholeMatcher(text);
    if (matcher)
      return (actual, scope) => (matcher(scope)(actual) ? undefined : mismatch(text.trim(), actual));
    const template = this.template(text);
    return template.constant ?? equalTo((scope) => template.value(scope));
  }

  expected(text: string, name: string, offset: number): Pattern {
    try {
      const pattern = new Compiler(this.#unit, this.path, { name }).patternOrConstant(text);
      return typeof pattern === 'string' ? equalTo(() => pattern) : pattern;
    } catch (thrown) {
      if (thrown instanceof ExpressionError) this.fail(thrown.message, offset + thrown.offset);
      throw thrown;
    }
  }

  fail(message: string, offset: number): never {
    throw new ExpressionError(message, this.path, offset);
  }

  atLoad<T>(offset: number, check: () => T): T {
    try {
      return check();
    } catch (thrown) {
      if (thrown instanceof EvaluationFailure) this.fail(thrown.message, offset);
      throw thrown;
    }
  }

  afterLoading(load: () => Promise<unknown>, offset: number, check?: () => unknown): void {
    this.#unit.pending.push(async () => {
      await load();
      if (check) this.atLoad(offset, check);
    });
  }

  readsVariable(name: string, offset: number, hint?: string): void {
    this.#unit.variablesRead.push({ name, path: this.path, offset, hint });
  }

  isField(name: string): boolean {
    return this.#unit.fields.has(name);
  }

  capturesVariable(name: string): void {
    this.#unit.variablesCaptured.add(name);
  }

  #call<T>(noun: string, table: ReadonlyMap<string, Definition<T>>, node: NodeOf<'call'>): Evaluate<T> {
    const definition = find(table, node.name);
    if (definition) return definition(node, this);
    const hint = didYouMean(node.name.replace(/^citrus:/, ''), table.keys());
    return this.fail(`Unknown ${noun} "${node.name}".${hint}`, node.offset);
  }

  /** `status == 200` would compare two constants, and never hold. */
  #refuseBareWord(node: Node): void {
    if (node.kind !== 'literal' || !node.bare || !/^\p{L}/u.test(toText(node.value))) return;
    const word = toText(node.value);
    this.fail(`Write \${${word}} for the value, or '${word}' for the text.`, node.offset);
  }
}

/** `citrus:name` is `name`, unless Citrus gives that name a meaning of its own. */
function find<T>(table: ReadonlyMap<string, T>, name: string): T | undefined {
  return table.get(name) ?? table.get(name.replace(/^citrus:/, ''));
}
