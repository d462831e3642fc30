/** Turns the `{{name}}` of a collection into the variables of a project. */
import { literal } from '../../project/literal.js';
import { NO_TOKEN } from '../recording/carry.js';
import type { Notes } from '../recording/notes.js';
import { LeftOut } from '../recording/request.js';
import { isConstant, reference, type Variables } from '../recording/variables.js';
import { isIdName, isSecretName, missingLike } from '../recording/words.js';
import { wordsOf } from '../words.js';
import type { PostmanVariable } from './collection.js';

export const PLACEHOLDER = /\{\{([^{}]+)\}\}/g;

const DEEPEST_VALUE = 10;
const LONGEST_VALUE = 100_000;

const WORD = '${randomString(8, LOWERCASE)}';
/** Postman's dynamic variables, by patterns of their names. */
const DYNAMIC: readonly (readonly [RegExp, string])[] = [
  [/^\$(?:guid|randomUUID)$/, '${uuid()}'],
  [/^\$timestamp$/, '${random(1700000000, 1800000000)}'],
  [/^\$(?:isoTimestamp|randomDate\w+)$/, '${date()}'],
  [/^\$random(?:Int|Price)$/, '${random(1001)}'],
  [/^\$randomBoolean$/, '${random(2) == 1}'],
  [/^\$random\w*Email$/, `${WORD}@example.com`],
  [/^\$random\w*Url$/, `https://example.com/${WORD}`],
  [/^\$randomPhoneNumber$/, '${randomNumber(10)}'],
  [
    /^\$random\w*(?:Name|Words?|Lorem\w+|Password|Title|Phrase|Noun|Verb|Adjective|City|Country|Product|Color)$/,
    WORD,
  ],
];

export class Placeholders {
  readonly #stated: ReadonlyMap<string, PostmanVariable>;
  readonly #captured: ReadonlySet<string>;
  readonly #variables: Variables;
  readonly #notes: Notes;
  readonly #expressions = new Map<string, string>();

  /** `captured` are the names that scripts set from replies. */
  constructor(
    stated: readonly PostmanVariable[],
    captured: ReadonlySet<string>,
    variables: Variables,
    notes: Notes,
  ) {
    this.#stated = new Map(stated.map((variable) => [variable.key, variable]));
    this.#captured = captured;
    this.#variables = variables;
    this.#notes = notes;
    for (const { key, value } of stated) {
      if (this.#isSecret(key) && value !== '' && !value.includes('{{'))
        variables.hidden.set(literal(value), this.#expressionOf(key));
    }
  }

  /** `text` as a template of the project. */
  readonly template = (text: string): string =>
    text
      .split(PLACEHOLDER)
      .map((part, index) => (index % 2 === 0 ? literal(part) : this.#expressionOf(part)))
      .join('');

  /** `text` with the values that the collection states, as far as `accepts` them. Secrets stay placeholders. */
  expand(text: string, accepts: (value: string) => boolean = () => true, depth = 0): string {
    if (depth > DEEPEST_VALUE)
      throw new LeftOut(`their variables nest deeper than the limit of ${DEEPEST_VALUE}`);
    let length = text.length;
    return text.replace(PLACEHOLDER, (whole, name: string) => {
      const value = this.#valueOf(name);
      if (value === undefined || !accepts(value)) return whole;
      const expanded = this.expand(value, undefined, depth + 1);
      if ((length += expanded.length) > LONGEST_VALUE)
        throw new LeftOut(
          `their variables give more than the limit of ${LONGEST_VALUE.toLocaleString('en')} characters`,
        );
      return expanded;
    });
  }

  /** Like `template`, for a text that is a credential whatever its variables are called. */
  credential(text: string, phrase: string): string {
    return this.#variables.hide(this.template(this.expand(text)), phrase);
  }

  isCaptured(name: string): boolean {
    return this.#captured.has(name);
  }

  /** The project's name for a variable that a script sets. */
  variableOf(name: string): string {
    return this.#expressionOf(name).slice(2, -1);
  }

  #isSecret(name: string): boolean {
    return this.#stated.get(name)?.type === 'secret' || isSecretName(name);
  }

  #valueOf(name: string): string | undefined {
    return this.#captured.has(name) || this.#isSecret(name)
      ? undefined
      : this.#stated.get(name)?.value || undefined;
  }

  #expressionOf(name: string): string {
    if (!this.#expressions.has(name)) this.#expressions.set(name, this.#declare(name));
    return this.#expressions.get(name)!;
  }

  #declare(name: string): string {
    const variables = this.#variables;
    const isSecret = this.#isSecret(name);
    if (this.#captured.has(name)) {
      const example = this.#stated.get(name)?.value ?? '';
      const isNumber = /^\d*$/.test(example) && isIdName(name) && wordsOf(name).at(-1) === 'id';
      const variable = variables.add(name, isSecret ? NO_TOKEN : missingLike(example, isNumber));
      variables.scripted.add(variable);
      if (isSecret) variables.secrets.add(variable);
      return reference(variable);
    }
    if (name.startsWith('$')) {
      const known = DYNAMIC.find(([pattern]) => pattern.test(name))?.[1];
      if (known === undefined) this.#notes.add('These dynamic variables are random letters here', name);
      return known ?? WORD;
    }
    if (this.#valueOf(name) === undefined) return variables.fromEnvironment(name, isSecret);
    const value = this.template(this.expand(`{{${name}}}`));
    // What reads a reply or a random value has to be evaluated where it is used.
    if (!isConstant(value)) return value;
    const variable = variables.add(name, value);
    variables.constants.add(variable);
    return reference(variable);
  }
}
