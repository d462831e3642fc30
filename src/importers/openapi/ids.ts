/** Where the id of a new item comes from: the request chooses it, or the response tells it. */
import { inBody } from '../names.js';
import { wordsOf } from '../words.js';
import { fills, ID_IN_LOCATION, linksOf, sentField, templateOf } from './links.js';
import { requestFieldsOf, successOf, type Operation } from './operations.js';
import { isNumeric, schemaOf, shapeOf, slotsOf, type Slot } from './paths.js';
import type { Id } from './resources.js';
import type { Schema } from './schema.js';
import { bare, findName } from './spelling.js';

/**
 * `template` reads it from the response. Without one, the request chooses it: in `field` of its body, or in its path.
 * With both, `template` is what the request sends, and the id only once that has succeeded.
 */
export interface Source {
  readonly template?: string;
  readonly field?: string;
  /** Whether the document describes a response that has no id, so that the template may well find none. */
  readonly isDoubtful?: boolean;
}

/** The fields that name an item, the likeliest first. */
export const NAME_FIELDS = ['username', 'login', 'slug', 'handle', 'name'];
const ID_FIELDS = ['id', 'uid', 'uuid', 'guid'];
const WRAPPERS = ['data', 'result', 'item'];

export const isCalledId = (name: string): boolean => wordsOf(name).some((word) => ID_FIELDS.includes(word));

export function sourceOf(creator: Operation, { resource, slot }: Id, all: readonly Operation[]): Source {
  if (slotsOf(creator).some(({ shape }) => shape === slot.shape)) return {};
  const link = linksOf(creator, all).find((one) => fills(one, slot) && (templateOf(one) ?? sentField(one)));
  if (link)
    return sentField(link) === undefined ? { template: templateOf(link)! } : { field: sentField(link)! };

  const { fields, names } = requestFieldsOf(creator);
  const { response, schema } = successOf(creator);
  const noun = bare(resource.noun);
  const told = (wanted: readonly string[]): Source | undefined => {
    const keys = keysIn(schema, wanted, noun, slot);
    return keys && { template: inBody(keys) };
  };
  const sent = (wanted: readonly string[], among: readonly string[] = names): Source | undefined => {
    const field = findName(among, wanted);
    return field === undefined ? undefined : { field };
  };
  const required = names.filter((name) => fields.required.includes(name));
  const own = spellingsOf(slot.name, noun);
  const ids = ID_FIELDS.flatMap((one) => [one, noun + one]);
  const titles = [`${noun}name`, `new${noun}name`, ...NAME_FIELDS, 'key'];
  const isId = isCalledId(slot.name) || isNumeric(schemaOf(slot));
  const hasLocation = findName(response.get('headers').keys(), ['location']) !== undefined;
  const isName = !isId && (seemsName(slot, schema) || !(hasLocation || told(ids)));
  const endsInName = (all: readonly string[]): string[] =>
    all.map(bare).filter((one) => one.endsWith('name'));
  const source =
    // An id that the request must send is chosen, but a server that has its own numbers may ignore it.
    sent(own, isId && told(own) && isNumeric(schemaOf(slot)) ? [] : required) ??
    told(own) ??
    (isId ? undefined : sent(own)) ??
    (isName ? (sent(titles, required) ?? told(titles) ?? sent(titles)) : undefined) ??
    told(ids) ??
    (hasLocation ? { template: ID_IN_LOCATION } : undefined) ??
    (isId
      ? sent(ids, required)
      : (told(endsInName(schema.propertyNames)) ?? sent([...titles, ...endsInName(names)])));
  if (source) return source;
  // A response that is not described is most likely the item, as its GET gives it.
  const reader = all.find(({ method, path }) => method === 'GET' && shapeOf(path) === slot.shape);
  const keys =
    reader &&
    schema.propertyNames.length === 0 &&
    keysIn(successOf(reader).schema, [...own, ...ids], noun, slot);
  if (keys) return { template: inBody(keys) };
  response.warn(
    `The response of ${creator.name} does not say where the new id is. The project looks in "id".`,
  );
  return { template: inBody(['id']), isDoubtful: schema.propertyNames.length > 0 };
}

/** What a field may be called that holds the value of `parameter`: for `issue_number` also "number". */
function spellingsOf(parameter: string, noun: string): string[] {
  const choices = wordsOf(parameter).join(' ').split(' or ').map(bare);
  const short = choices.map((one) => (one.startsWith(noun) && one !== noun ? one.slice(noun.length) : one));
  const numbers = /^(index|number|no)$/.test(wordsOf(parameter).at(-1) ?? '')
    ? ['number', 'index', 'iid']
    : [];
  return [...choices, ...short, ...short.map((one) => noun + one), ...numbers];
}

/** Whether a parameter such as `{org}` takes a name, though the item may have an id too. */
function seemsName(slot: Slot, response: Schema): boolean {
  const said = `${slot.name} ${slot.declared?.get('description').text ?? ''}`;
  if (/name|slug|login|handle/i.test(said)) return true;
  return (
    !/\bid\b/i.test(said) &&
    schemaOf(slot)?.keyword('type') === 'string' &&
    isNumeric(response.property('id'))
  );
}

/** The keys that lead to the first of `wanted`, at the top of a response or in a wrapper. */
function keysIn(schema: Schema, wanted: readonly string[], noun: string, slot: Slot): string[] | undefined {
  const within = (holder: Schema): string[] | undefined => {
    for (const one of wanted) {
      const name = findName(holder.propertyNames, [one]);
      const inner = name === undefined ? undefined : holder.property(name);
      if (!inner || inner.type === 'array') continue;
      if (inner.type !== 'object') return [name!];
      // As `{owner}` is the login of the object `owner`.
      const key = findName(
        inner.propertyNames,
        isNumeric(schemaOf(slot)) ? ID_FIELDS : [...NAME_FIELDS, ...ID_FIELDS],
      );
      if (key !== undefined && one !== noun) return [name!, key];
    }
    return undefined;
  };
  const { propertyNames } = schema;
  const wrapper = findName(propertyNames, [noun, ...WRAPPERS]);
  // An item with an id or a name of its own wraps nothing: the objects in it are others, such as its author.
  const others = findName(propertyNames, [...ID_FIELDS, ...NAME_FIELDS]) === undefined ? propertyNames : [];
  for (const keys of [[], ...(wrapper === undefined ? others : [wrapper]).map((name) => [name])]) {
    const found = within(keys.length > 0 ? schema.property(keys[0]!)! : schema);
    if (found) return [...keys, ...found];
  }
  return undefined;
}
