/** The value of a request's body: a sample, in which ids, names and credentials are those of the query. */
import { literal } from '../../project/literal.js';
import { isMapping } from '../../symbols/schemas.js';
import { isCalledId, NAME_FIELDS } from './ids.js';
import { isPassword } from './login.js';
import {
  hasStatus,
  requestBodyOf,
  requestFieldsOf,
  successOf,
  unwrap,
  type Operation,
} from './operations.js';
import { isNumeric, nounOf, schemaOf, shapeOf, slotsOf } from './paths.js';
import type { Resource } from './resources.js';
import { sampleOf } from './sample.js';
import type { Schema } from './schema.js';
import type { Wiring } from './wiring.js';
import { bare, findName } from './words.js';

type Fields = Record<string, unknown>;

/** Each field in an output can multiply the states. */
const SHOWN_FIELDS = 2;
/** Fields that take any text. */
const FREE_TEXT = ['description', 'body', 'text', 'content', 'bio', 'note', 'title'];

const isEmail = (field: string): boolean => /^email(address)?$/.test(bare(field));
const isName = (field: string): boolean => NAME_FIELDS.includes(bare(field).replace(/^new/, ''));

/** The fields of a response that an output shows. An id or a date there would make the states endless. */
export function finiteFieldsOf(operation: Operation): string[][] {
  const { keys, fields } = unwrap(successOf(operation).schema);
  return fields.propertyNames
    .filter((name) => (fields.property(name)!.choices?.length ?? 0) > 1)
    .slice(0, SHOWN_FIELDS)
    .map((name) => [...keys, name]);
}

export function bodyValueOf(operation: Operation, wiring: Wiring): unknown {
  const { resources, access, plan, variables } = wiring;
  const { media } = requestBodyOf(operation);
  const made = resources.createdBy(operation);
  const isUpdate = !made && /PUT|PATCH/.test(operation.method);
  const item =
    made ?? resources.targetOf(operation) ?? (isUpdate ? resources.collectionOf(operation) : undefined);
  const without = item ? [...item.slots.map(({ name }) => name), 'id'].filter(isCalledId) : [];
  const sample = literal(media.keys().length > 0 ? sampleOf(media, { changes: isUpdate, without }) : {});
  const { keys, fields: schema } = requestFieldsOf(operation);
  const inner = keys.length > 0 && isMapping(sample) ? (sample[keys[0]!] ?? {}) : sample;
  if (!isMapping(inner)) return sample;

  const fields = { ...inner };
  if (operation === access.login?.signIn) signIn(fields, operation, wiring);
  else if (
    made ||
    operation === access.login?.registration ||
    hasStatus(operation, 201) ||
    hasStatus(operation, 409)
  )
    (isUpdate ? update : create)(fields, operation, item, wiring);
  else if (isUpdate) update(fields, operation, item, wiring);
  for (const [name, id] of plan.referencesOf(operation))
    if (Object.hasOwn(fields, name)) fields[name] = `\${${variables.idOf(id).name}}`;
  if (!made) keepIdentity(fields, operation, item, wiring);
  const text = findName(
    schema.propertyNames,
    FREE_TEXT.filter((one) => one !== 'title'),
  );
  if (Object.keys(fields).length === 0 && text !== undefined && schema.property(text)!.type === 'string')
    fields[text] = 'text';
  return keys.length > 0 ? { ...(sample as Fields), [keys[0]!]: fields } : fields;
}

/** A new item gets names that nothing else has. */
function create(fields: Fields, operation: Operation, made: Resource | undefined, wiring: Wiring): void {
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
  for (const { name, sources } of made ? variables.idsOf(made) : []) {
    const { field, template } = sources.get(operation) ?? {};
    // The id of an example may be that of an item which is there already.
    const own = findName(Object.keys(fields), ['id']);
    if (own !== undefined && template === undefined && field === undefined) fields[own] = `\${${name}}`;
    else if (own !== undefined && schema.required.includes(own))
      fields[own] = variables.unique(made!.noun, schema.property(own)) ?? fields[own];
    else if (own !== undefined) delete fields[own];
    if (field !== undefined) fields[field] = `\${${name}}`;
  }
}

/** An update repeats the names that the item has. A PATCH sends only what it must, and what an output shows. */
function update(fields: Fields, operation: Operation, item: Resource | undefined, wiring: Wiring): void {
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
  const account = item ? {} : accountOf(wiring);
  for (const name of Object.keys(fields)) {
    const isIdentity =
      isName(name) || isEmail(name) || (isPassword(name) && typeof fields[name] === 'string');
    const own = findName(Object.keys(account), [bare(name)]);
    if (item && isIdentity && isPassword(name)) fields[name] = `\${${wiring.variables.password}}`;
    else if (item)
      fields[name] = uniqueFor(name, schema.property(name), operation, item, wiring) ?? fields[name];
    else if (isIdentity && own !== undefined) fields[name] = account[own];
    else if (isIdentity && isOptional(name) && Object.keys(fields).length > 1) delete fields[name];
  }
}

/** What is sent to an item repeats its id, and what renames it gives the name that it has. */
function keepIdentity(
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
  // An update that is sent to the collection has only its body to say which item it means.
  const names =
    item && !resources.targetOf(operation) ? requestFieldsOf(operation).names : Object.keys(fields);
  for (const name of names)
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
  return isName(field) || isSlugged ? variables.unique(noun, schema) : undefined;
}

/** The fields with which the query registers, if it does. */
export function accountOf(wiring: Wiring): Fields {
  const registration = wiring.access.login?.registration;
  if (!registration || !wiring.plan.operations.includes(registration)) return {};
  const [body, { keys }] = [bodyValueOf(registration, wiring), requestFieldsOf(registration)];
  const fields = isMapping(body) && keys.length > 0 ? body[keys[0]!] : body;
  return isMapping(fields) ? fields : {};
}

/** A login is that of the query's account, or else that of a user whom the environment names. */
function signIn(fields: Fields, operation: Operation, wiring: Wiring): void {
  const { fields: schema, names } = requestFieldsOf(operation);
  const account = accountOf(wiring);
  const known = Object.keys(account);
  const users = names.filter(
    (name) =>
      isName(name) ||
      isEmail(name) ||
      /^(user|identifier|identity|account|.*(name|mail)or.*)$/.test(bare(name)),
  );
  const user = users.find((name) => schema.required.includes(name)) ?? users[0];
  for (const name of names) {
    const isRequired = schema.required.includes(name);
    const secret = /^(client(id|secret)|apikey)$/.exec(bare(name))?.[0];
    if (isPassword(name) && (schema.property(name)?.type ?? 'string') === 'string')
      fields[name] = known.some(isPassword)
        ? `\${${wiring.variables.password}}`
        : wiring.access.credential('password');
    else if (name === user || (isRequired && users.includes(name))) {
      const own = findName(known, [bare(name), 'username', 'login', 'email', 'name']);
      fields[name] = own === undefined ? wiring.access.credential('user') : account[own];
    } else if (secret && (isRequired || user === undefined))
      fields[name] = wiring.access.credential(secret.replace('client', 'client ').replace('api', ''));
    else if (bare(name) === 'granttype' && names.some(isPassword)) fields[name] = 'password';
    else if (!isRequired) delete fields[name];
  }
}
