import { Credentials } from '../credentials.js';
import { QuerySuffix } from '../isolation.js';
import { Names } from '../names.js';
import { wordsOf } from '../words.js';

/** Names that mean something else in an expression. */
const BUILT_IN =
  'status body headers header variables variable worker text message counter counters file files env sysenv environment ' +
  'in property port tmpDir projectDir url cookies size hex form uuid date random hostname true false null outcome';

/** `literal` never writes this, so recorded text is not taken for a variable. */
const REFERENCE = /\$\{([A-Za-z]\w*)\}/g;

export const reference = (name: string): string => `\${${name}}`;

/** The variables that the templates in `value` read. */
export function variablesIn(value: unknown): string[] {
  return [...JSON.stringify(value ?? '').matchAll(REFERENCE)].map(([, name]) => name!);
}

export function replaceVariables(text: string, replacement: (name: string) => string | undefined): string {
  return text.replace(REFERENCE, (whole, name: string) => replacement(name) ?? whole);
}

export const isConstant = (template: string): boolean => !/\$\{\w/.test(template);

/** The variables of the project that is being written. */
export class Variables {
  readonly names = new Names();
  readonly suffix = new QuerySuffix(this.names);
  /** The values with which a query starts. */
  readonly initial = new Map<string, unknown>();
  /** Those whose values the imported file states, and which no reply changes. */
  readonly constants = new Set<string>();
  /** The templates of names that are new in each query. */
  readonly fresh = new Map<string, string>();
  /** Those that a script sets from a reply, whether or not its request becomes an input. */
  readonly scripted = new Set<string>();
  readonly secrets = new Set<string>();
  /** The recorded values of credentials, which must not be written anywhere, and what stands for each. */
  readonly hidden = new Map<string, string>();
  readonly #environment = new Credentials(this.names);

  constructor() {
    for (const name of BUILT_IN.split(' ')) this.names.takeAsItIs(name);
  }

  /** A new variable, named by the words of `phrase`. */
  add(phrase: string, value: unknown): string {
    const name = this.names.take(wordsOf(phrase).slice(0, 6).join(' ') || 'value');
    this.initial.set(name, value);
    return name;
  }

  /** The expression for a new variable that is read from the environment. */
  fromEnvironment(phrase: string, isSecret: boolean): string {
    const words = wordsOf(phrase).filter((word) => word !== 'api' && word !== 'x');
    const expression = this.#environment.add(words.slice(0, 6).join(' ') || 'value', { isSecret });
    const name = variablesIn(expression)[0]!;
    this.initial.set(name, this.#environment.variables[name]);
    if (isSecret) this.secrets.add(name);
    return expression;
  }

  /** Has the variable `name` start with a value from the environment. */
  startFromEnvironment(name: string): void {
    const [source] = variablesIn(this.fromEnvironment(name, false));
    this.initial.set(name, this.initial.get(source!));
  }

  /** The expression that stands for the credential `value`. One that reads variables stays, and they become secrets. */
  hide(value: string, phrase: string): string {
    if (!isConstant(value)) {
      for (const name of variablesIn(value)) this.secrets.add(name);
      return value;
    }
    if (!this.hidden.has(value)) this.hidden.set(value, this.fromEnvironment(phrase, true));
    return this.hidden.get(value)!;
  }

  /** `template` with the values of the constants in it. */
  resolve(template: string): string {
    return replaceVariables(template, (name) =>
      this.constants.has(name) ? String(this.initial.get(name)) : undefined,
    );
  }

  /** Those that `parts` of a project need, directly or through other variables. */
  usedBy(parts: unknown): Set<string> {
    const used = new Set(variablesIn(parts));
    for (const name of used) {
      for (const inner of variablesIn(this.fresh.get(name) ?? this.initial.get(name))) used.add(inner);
    }
    return used;
  }
}
