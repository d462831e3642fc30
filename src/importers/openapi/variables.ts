/** The variables that carry ids and names from one request to the next. */
import { toText } from '../../expressions/index.js';
import { literal } from '../../project/literal.js';
import { isMapping } from '../../symbols/schemas.js';
import { QuerySuffix } from '../isolation.js';
import type { Names } from '../names.js';
import { wordsOf } from '../words.js';
import { isCalledId, sourceOf, type Source } from './ids.js';
import { requestBodyOf, requestFieldsOf, type Operation } from './operations.js';
import { isNumeric, nounOf, schemaOf, slotsOf, type Slot } from './paths.js';
import type { Plan } from './plan.js';
import { saysItCreates, type Id, type Resource, type Resources } from './resources.js';
import { sampleOf } from './sample.js';
import type { Schema } from './schema.js';
import { missingValue, uniqueValue } from './unique.js';
import { bare } from './spelling.js';

export interface IdVariable {
  readonly name: string;
  /** Its value while the query has created no item. */
  readonly start: string | number;
  /** Whether it keeps that value, because every creator chooses it. */
  readonly isChosen: boolean;
  readonly sources: ReadonlyMap<Operation, Source>;
}

export class Variables {
  /** Entries for the project's `variables`. */
  readonly initial: Record<string, unknown> = {};
  /** The variables for parameters whose items nothing creates. */
  readonly unknown: string[] = [];
  readonly secrets: string[] = [];
  /** Those that `reset` sets, because they need the query's suffix. */
  readonly #fresh: Record<string, unknown> = {};
  readonly #ids = new Map<Slot, IdVariable>();
  readonly #others = new Map<unknown, string>();
  readonly #names: Names;
  readonly #suffix: QuerySuffix;
  readonly #plan: Plan;
  readonly #resources: Resources;
  readonly #all: readonly Operation[];

  constructor(names: Names, plan: Plan, resources: Resources, all: readonly Operation[]) {
    [this.#names, this.#plan, this.#resources, this.#all] = [names, plan, resources, all];
    this.#suffix = new QuerySuffix(names);
  }

  /** The project's `counters` and `reset`. */
  get keys(): { counters: object; reset: object[] } {
    const { counters, reset } = this.#suffix.keys;
    return {
      counters,
      reset: Object.keys(this.#fresh).length > 0 ? [...reset, { set: this.#fresh }] : reset,
    };
  }

  unique(noun: string, ...schemas: (Schema | undefined)[]): string | undefined {
    return uniqueValue(noun, schemas, this.#suffix);
  }

  idOf(id: Id): IdVariable {
    if (!this.#ids.has(id.slot)) this.#ids.set(id.slot, this.#declare(id));
    return this.#ids.get(id.slot)!;
  }

  idsOf(resource: Resource): IdVariable[] {
    return resource.slots.map((slot) => this.idOf({ resource, slot }));
  }

  /** The variable that lists the items of `resource` which the query has created. */
  listOf(resource: Resource): string {
    return this.#other(resource, ['created', resource.noun], () => null);
  }

  /** The variable with the password of each account that the project makes. */
  get password(): string {
    const name = this.#other('password', ['password'], () => 'Stateglass-Pw-1');
    if (!this.secrets.includes(name)) this.secrets.push(name);
    return name;
  }

  /** The variable for an item that must be there already. It starts with the document's example only if that item is safe. */
  existing(slot: Slot): string {
    const key = keyOf(slot);
    return this.#other(key, wordsFor(slot), (name) => {
      this.unknown.push(name);
      const isChanged = this.#plan.operations.some(
        (one) => this.#resources.changesExisting(one) && subjectsOf(one).some((it) => keyOf(it) === key),
      );
      if (isChanged || !slot.declared) return missingValue(schemaOf(slot));
      return literal(Buffer.from([sampleOf(slot.declared)].flat().map(toText).join()).toString());
    });
  }

  #other(key: unknown, words: readonly string[], valueOf: (name: string) => unknown): string {
    if (!this.#others.has(key)) {
      const name = this.#take(words);
      this.#others.set(key, name);
      this.initial[name] = valueOf(name);
    }
    return this.#others.get(key)!;
  }

  /** The names that expressions have built in are not free. */
  #take(words: readonly string[]): string {
    const isBuiltIn =
      /^(status|body|text|message|headers?|variables?|counters?|files?|env|sysenv|environment|worker|port|in|property|properties|date|uuid|hostname|null|true|false)$/;
    return this.#names.take(...words, isBuiltIn.test(words.join('')) ? 'value' : '');
  }

  #declare(id: Id): IdVariable {
    const { resource, slot } = id;
    const sources = new Map(
      this.#plan.creatorsOf(resource).map((one) => [one, sourceOf(one, id, this.#all)]),
    );
    const choosers = [...sources].filter(([, { template }]) => template === undefined);
    const schema = schemaOf(slot);
    const isId = isCalledId(slot.name) || isNumeric(schema) || choosers.length < sources.size;
    const stem = resource.slots.length > 1 && bare(slot.name) !== bare(resource.noun) ? slot.name : undefined;
    const name = this.#take([resource.noun, stem ?? (isId ? 'id' : 'name')]);
    const isCreatedAtStart =
      choosers.length > 0 ||
      this.#plan.operations.some(
        (one) => one.method === 'PUT' && this.#resources.targetOf(one) === resource && saysItCreates(one),
      );
    const fields = choosers.map(([one, { field = '' }]) => requestFieldsOf(one).fields.property(field));
    const unique = isCreatedAtStart ? this.unique(bare(stem ?? resource.noun), schema, ...fields) : undefined;
    if (isCreatedAtStart && unique === undefined) {
      // The sample may name an item that is there already, so it becomes the id only once its creation has succeeded.
      let settable = name;
      for (const [one, { field }] of choosers) {
        const text = field === undefined ? undefined : sampledText(one, field);
        if (text === undefined) continue;
        settable = this.#other(slot, ['new', name], () => text);
        sources.set(one, { field: field!, template: `\${${settable}}` });
      }
      resource.creators[0]!.item.warn(
        `No new name fits {${slot.name}}. Set the variable ${settable} to one that nothing on the server has.`,
      );
    }
    const isChosen = [...sources.values()].every(({ template }) => template === undefined);
    const start = unique ?? missingValue(schema);
    (unique === undefined ? this.initial : this.#fresh)[name] = start;
    return { name, start, isChosen, sources };
  }
}

/** The text in `field` of the sample of a request's body. */
function sampledText(operation: Operation, field: string): string | undefined {
  const value = [...requestFieldsOf(operation).keys, field].reduce(
    (holder, key) => (isMapping(holder) ? holder[key] : undefined),
    sampleOf(requestBodyOf(operation).media),
  );
  return typeof value === 'string' ? literal(value) : undefined;
}

/** The path of the collection that has the item which `slot` names. */
const collectionOf = ({ shape }: Slot): string => shape.replace(/(\/\{\})+$/, '');

const wordsFor = (slot: Slot): readonly string[] =>
  /^(id|name|key)$/i.test(slot.name) ? [nounOf(collectionOf(slot)), slot.name] : wordsOf(slot.name);

/** Parameters with the same key share a variable. */
const keyOf = (slot: Slot): string => bare(wordsFor(slot).join(' '));

/** The parameters that name the item on which `operation` acts. One like that of `/{tenant}/jobs` names no item. */
function subjectsOf(operation: Operation): Slot[] {
  const slots = slotsOf(operation).filter((slot) => !schemaOf(slot)?.choices);
  const collection = collectionOf(slots.at(-1)!);
  const isItem = operation.path.endsWith('}') || nounOf(collection) !== '';
  return isItem ? slots.filter((slot) => collectionOf(slot) === collection) : [];
}
