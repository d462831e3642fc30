/**
 * ALEX's names and texts in a project.
 *
 * Each of ALEX's symbols has variables of its own, and hands its outputs on only if it passes. So here all that a symbol
 * sets is a parameter, which hides the query's variables, and outputs go to variables that start with `shared_`.
 */
import { Hosts } from '../hosts.js';
import { literal } from '../../project/literal.js';

/** In an expression, these mean something else. */
const BUILT_IN =
  /^(status|body|message|(header|variable|counter|file)s?|environment|env|sysenv|worker|null|true|false|port|tmpDir|projectDir|outputs|jump)$/;

/** Gives each of ALEX's names one that an expression can hold. */
export class Names {
  readonly given = new Map<string, string>();
  readonly #prefix: string;
  readonly #taken: Set<string>;

  /** Those that share `taken` give no name twice. */
  constructor(prefix: string, taken: Set<string>) {
    this.#prefix = prefix;
    this.#taken = taken;
  }

  of(original: string): string {
    let name = this.given.get(original);
    if (name !== undefined) return name;
    name = (this.#prefix + original.replace(/\W/g, '_')).replace(/^(?![A-Za-z])/, 'v');
    while (this.#taken.has(name) || BUILT_IN.test(name)) name += '_';
    this.#taken.add(name);
    this.given.set(original, name);
    return name;
  }
}

/** What an import gathers as it goes. */
export class Ledger {
  readonly #variables = new Set<string>();
  readonly locals = new Names('', this.#variables);
  readonly shared = new Names('shared_', this.#variables);
  readonly environment = new Names('env_', this.#variables);
  readonly counters = new Names('', new Set());
  /** What was not carried over, or needs a look. */
  readonly notes = new Set<string>();
  readonly hosts: Hosts = new Hosts(this.notes);

  needsFile(name: string): void {
    this.notes.add(`The file "${name}" is not part of an export. Put it beside the project.`);
  }
}

/** The variables of one symbol, or those between symbols. */
export class Scope {
  readonly ledger: Ledger;
  /** By their names in ALEX. */
  readonly read = new Set<string>();
  readonly written = new Set<string>();
  readonly #names: Names;
  readonly #fallback: string;

  constructor(ledger: Ledger, kind: 'locals' | 'shared') {
    this.ledger = ledger;
    this.#names = ledger[kind];
    this.#fallback = kind === 'shared' ? " ?: ''" : '';
  }

  reads(variable: string): string {
    this.read.add(variable);
    return this.#names.of(variable);
  }

  sets(variable: string): string {
    this.written.add(variable);
    return this.#names.of(variable);
  }

  /** `text` as a template. `escape` gets the parts between ALEX's placeholders. */
  template(text: string, escape: (part: string) => string = literal): string {
    return text
      .split(/(\{\{[$#:\\].*?\}\})/)
      .map((part, index) =>
        index % 2 === 0 ? escape(part) : `\${${this.#expression(part[2]!, part.slice(3, -2))}}`,
      )
      .join('');
  }

  /** A regular expression that is searched for, in which a dot matches a line break too. */
  regex(source: string): string {
    return `(?s)${this.template(supported(source), String)}`;
  }

  /** An expected value. With `found`, a regular expression need not match all of the text. */
  expected(how: 'is' | 'contains' | 'matches' | 'found', text: string): string {
    if (how === 'is' && !text.startsWith('@')) return this.template(text);
    if (how === 'is' || how === 'contains')
      return `@${how === 'is' ? 'equalTo' : how}('${this.template(text, (part) => literal(quote(part)))}')@`;
    const pattern = this.template(supported(text), quote);
    return `@matches('${how === 'found' ? `(?s).*(?:${pattern}).*` : pattern}')@`;
  }

  #expression(sign: string, name: string): string {
    if (sign === '$') return this.reads(name) + this.#fallback;
    if (sign === '#') return `counter.${this.ledger.counters.of(name)}`;
    if (sign === ':') return this.ledger.environment.of(name);
    this.ledger.needsFile(name);
    return `file['${quote(name)}']`;
  }
}

/** Says why a step cannot be carried over. */
export class NotImported extends Error {}

function quote(text: string): string {
  return text.replace(/['\\]/g, '\\$&');
}

function supported(regex: string): string {
  if (!/\(\?(<?[=!]|>)|\\[1-9]|[*+?]\+/.test(regex.replace(/\\[^1-9]/g, 'x'))) return regex;
  throw new NotImported('its regular expression has lookaround, a backreference or a possessive part');
}
