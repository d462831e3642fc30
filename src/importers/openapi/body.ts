/** The value of a request's body: a sample, in which ids, names and credentials are those of the query. */
import { literal } from '../../project/literal.js';
import { isMapping } from '../../symbols/schemas.js';
import {
  fitCreation,
  fitUpdate,
  FREE_TEXT,
  holdsPassword,
  isEmail,
  isName,
  keepIdentity,
  type Fields,
} from './fields.js';
import { isCalledId } from './ids.js';
import { isPassword } from './login.js';
import { hasStatus, requestBodyOf, requestFieldsOf, type Operation } from './operations.js';
import { sampleOf } from './sample.js';
import type { Wiring } from './wiring.js';
import { bare, findName } from './spelling.js';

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
  const isCreation =
    made ||
    operation === access.login?.registration ||
    (!isUpdate && [201, 409].some((one) => hasStatus(operation, one)));
  if (operation === access.login?.signIn) fitSignIn(fields, operation, wiring);
  else if (isCreation) fitCreation(fields, operation, made, wiring);
  else {
    if (isUpdate) fitUpdate(fields, operation, item, wiring);
    if (!item) keepAccount(fields, operation, wiring);
  }
  for (const [name, id] of plan.referencesOf(operation))
    if (Object.hasOwn(fields, name) || (isUpdate && id.resource === item))
      fields[name] = `\${${variables.idOf(id).name}}`;
  if (!made) keepIdentity(fields, operation, item, wiring);
  const text = findName(
    schema.propertyNames,
    FREE_TEXT.filter((one) => one !== 'title'),
  );
  if (Object.keys(fields).length === 0 && text !== undefined && schema.property(text)!.type === 'string')
    fields[text] = 'text';
  return keys.length > 0 ? { ...(sample as Fields), [keys[0]!]: fields } : fields;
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
function fitSignIn(fields: Fields, operation: Operation, wiring: Wiring): void {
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
      fields[name] = passwordOf(account, wiring);
    else if (name === user || (isRequired && users.includes(name))) {
      const own = findName(known, [bare(name), 'username', 'login', 'email', 'name']);
      fields[name] = own === undefined ? wiring.access.credential('user') : account[own];
    } else if (secret && (isRequired || user === undefined))
      fields[name] = wiring.access.credential(secret.replace('client', 'client ').replace('api', ''));
    else if (bare(name) === 'granttype' && names.some(isPassword)) fields[name] = 'password';
    else if (!isRequired) delete fields[name];
  }
}

/** A request of the user must not change the name or the password with which the next login is made. */
function keepAccount(fields: Fields, operation: Operation, wiring: Wiring): void {
  const { required } = requestFieldsOf(operation).fields;
  const isUpdate = /PUT|PATCH/.test(operation.method);
  const isOfUser = wiring.access.needs(operation).length > 0;
  const account = isOfUser ? accountOf(wiring) : {};
  for (const name of Object.keys(fields)) {
    const isIdentity = isUpdate && (isName(name) || isEmail(name) || holdsPassword(name, fields));
    const own = findName(Object.keys(account), [bare(name)]);
    if (isOfUser && holdsPassword(name, fields)) fields[name] = passwordOf(account, wiring);
    else if (isIdentity && own !== undefined) fields[name] = account[own];
    else if (isIdentity && isOfUser && !required.includes(name)) delete fields[name];
  }
}

function passwordOf(account: Fields, { variables, access }: Wiring): string {
  return Object.keys(account).some(isPassword) ? `\${${variables.password}}` : access.credential('password');
}
