/** Changes to the fields of a sample that keep the items of a query apart from all others, and under their names. */
import { literal } from '../../project/literal.js';
import { isCalledId, NAME_FIELDS } from './ids.js';
import { isPassword } from './login.js';
import { finiteFieldsOf, requestBodyOf, requestFieldsOf, type Operation } from './operations.js';
import { isNumeric, nounOf, schemaOf, shapeOf, slotsOf } from './paths.js';
import type { Resource } from './resources.js';
import type { Schema } from './schema.js';
import type { Wiring } from './wiring.js';
import { bare, findName } from './spelling.js';

export type Fields = Record<string, unknown>;

/** Fields that take any text. */
export const FREE_TEXT = ['description', 'body', 'text', 'content', 'bio', 'note', 'title'];

export const isEmail = (field: string): boolean => /^email(address)?$/.test(bare(field));
export const isName = (field: string): boolean => NAME_FIELDS.includes(bare(field).replace(/^new/, ''));
export const holdsPassword = (field: string, fields: Fields): boolean =>
  isPassword(field) && typeof fields[field] === 'string';

/** A new item gets names that nothing else has. */
export function fitCreation(
  fields: Fields,
  operation: Operation,
  made: Resource | undefined,
  wiring: Wiring,
): void {
  const { variables, access } = wiring;
  const { fields: schema, names } = requestFieldsOf(operation);
  const isAccount = operation === access.login?.registration;
  for (const name of names) {
    const property = schema.property(name);
    const isSent = Object.hasOwn(fields, name);
    const isNeeded =
      isSent ||
      (isAccount && (isName(name) || isEmail(name))) ||
      made?.slots.some((slot) => bare(slot.name) === bare(name) && isName(name));
    if (
      isPassword(name) &&
      (property?.type ?? 'string') === 'string' &&
      (isAccount || (made && bare(name) === 'password'))
    )
      fields[name] = `\${${variables.password}}`;
    else if (isNeeded) fields[name] = uniqueFor(name, property, operation, made, wiring) ?? fields[name];
    // A server often needs a list that its document calls optional, such as the permissions of a role.
    else if (made && Array.isArray(property?.keyword('example')))
      fields[name] = literal(property.keyword('example'));
  }
  if (made) fitIds(fields, operation, made, wiring);
}

/** The request sends the ids that it chooses. That of an example may be the id of an item which is there already. */
function fitIds(fields: Fields, creator: Operation, made: Resource, { variables }: Wiring): void {
  const { fields: schema } = requestFieldsOf(creator);
  const id = findName(Object.keys(fields), ['id']);
  if (id !== undefined && schema.required.includes(id))
    fields[id] = variables.unique(made.noun, schema.property(id)) ?? fields[id];
  else if (id !== undefined) delete fields[id];
  for (const slot of made.slots) {
    const { name, sources } = variables.idOf({ resource: made, slot });
    const { field, template } = sources.get(creator) ?? {};
    const repeated = findName(Object.keys(fields), [bare(slot.name), isCalledId(slot.name) ? 'id' : 'name']);
    const key = field ?? (template === undefined ? repeated : undefined);
    if (key !== undefined) fields[key] = template ?? `\${${name}}`;
  }
}

/** An update repeats the names that the item has. A PATCH sends only what it must, and what an output shows. */
export function fitUpdate(
  fields: Fields,
  operation: Operation,
  item: Resource | undefined,
  wiring: Wiring,
): void {
  const { fields: schema } = requestFieldsOf(operation);
  const { media } = requestBodyOf(operation);
  const isOptional = (name: string): boolean => !schema.required.includes(name);
  if (operation.method === 'PATCH' && !media.raw('example').exists && !media.raw('examples').exists) {
    const read = wiring.plan.operations.find(
      (one) => one.method === 'GET' && shapeOf(one.path) === shapeOf(operation.path),
    );
    const shown = finiteFieldsOf(read ?? operation).map((keys) => keys.at(-1));
    const text = findName(Object.keys(fields), FREE_TEXT);
    const needless = Object.keys(fields).filter(
      (name) => isOptional(name) && name !== text && !shown.includes(name),
    );
    if (needless.length < Object.keys(fields).length) for (const name of needless) delete fields[name];
  }
  if (!item) return;
  for (const name of Object.keys(fields))
    fields[name] = holdsPassword(name, fields)
      ? `\${${wiring.variables.password}}`
      : (uniqueFor(name, schema.property(name), operation, item, wiring) ?? fields[name]);
}

/** What is sent to an item repeats its id, and what renames it gives the name that it has. */
export function keepIdentity(
  fields: Fields,
  operation: Operation,
  item: Resource | undefined,
  wiring: Wiring,
): void {
  const { resources, variables } = wiring;
  const last = slotsOf(operation).at(-1);
  const resource = item ?? (last && resources.idAt(last)?.resource);
  if (!resource || !wiring.plan.created.includes(resource)) return;
  const [slot, { name: variable, sources }] = [resource.slots.at(-1)!, variables.idsOf(resource).at(-1)!];
  const isId = isCalledId(slot.name) || isNumeric(schemaOf(slot));
  const chosen = [...sources.values()].flatMap(({ field }) => field ?? []);
  const own = item ? [slot.name, ...chosen, isId ? 'id' : 'name'].map(bare) : [];
  for (const name of Object.keys(fields))
    if (own.includes(bare(name)) || (!isId && /^new/i.test(name) && isName(name)))
      fields[name] = `\${${variable}}`;
}

/** The query's own value for a field that tells items apart. A title does where the id is made of it, as a slug is. */
function uniqueFor(
  field: string,
  schema: Schema | undefined,
  operation: Operation,
  item: Resource | undefined,
  { variables }: Wiring,
): string | undefined {
  const noun = item?.noun ?? nounOf(shapeOf(operation.path));
  if (schema && schema.type !== 'string') return undefined;
  if (isEmail(field)) return variables.unique(noun, schema)?.replace(/(@example\.com)?$/, '@example.com');
  const isSlugged = bare(field) === 'title' && item?.slots.some(({ name }) => /slug/i.test(name));
  const isUnique = isName(field) || isSlugged || (item && isKey(field, schema, item));
  return isUnique ? variables.unique(noun, schema) : undefined;
}

/** Whether no two items are likely to share `field`. The `sku` of an order is that of a product, and must stay. */
function isKey(field: string, schema: Schema | undefined, { noun, shapes }: Resource): boolean {
  const isProduct =
    /product|variant|article|inventory|sku/.test(noun) || /^(\/(api|v\d+))*\/items\//.test(shapes[0]!);
  return (
    ['label', 'externalid', 'serialnumber', bare(`${noun} name`), bare(`${noun} code`)].includes(
      bare(field),
    ) ||
    (bare(field) === 'sku' && isProduct) ||
    /\bbe unique\b/i.test(String(schema?.keyword('description')))
  );
}
