/** The arguments of the `request` that calls an operation. */
import { toText } from '../../expressions/index.js';
import { literal } from '../../project/literal.js';
import { isMapping } from '../../symbols/schemas.js';
import { tidy } from '../write.js';
import { accountOf, bodyValueOf } from './body.js';
import type { Item } from './document.js';
import { JSON_TYPE, requestBodyOf, type Operation } from './operations.js';
import { schemaOf, slotsOf, type Slot } from './paths.js';
import { sampleOf } from './sample.js';
import { Schema } from './schema.js';
import type { Wiring } from './wiring.js';
import { bare, findName } from './spelling.js';

const PLACES = { query: 'query', header: 'headers', cookie: 'cookies' } as const;
/** The headers that the client writes, or that follow from the body. */
const OWN_HEADERS =
  /^(content-(length|type)|accept(-encoding)?|host|connection|transfer-encoding|expect|upgrade|keep-alive)$/i;

/** `prefix` goes before the name of each id's variable. */
export function requestOf(
  operation: Operation,
  wiring: Wiring,
  prefix: string = '',
): string | Record<string, unknown> {
  const { method, parameters } = operation;
  const slots = slotsOf(operation);
  const path =
    literal(wiring.addresses.baseOf(operation)) +
    operation.path.replace(/\{([^}]*)\}|[^{]+|\{/g, (piece, name: string | undefined) =>
      name === undefined ? literal(piece.replace('{', '%7B')) : valueAt(slots.shift()!, wiring, prefix),
    );
  const access = wiring.access.keysOf(operation);
  const references = wiring.plan.referencesOf(operation);
  const { type, ...body } = bodyOf(operation, wiring);
  const rest: Record<string, object | undefined> = {};
  for (const [place, key] of Object.entries(PLACES)) {
    const given = [...Object.keys(access[key] ?? {}), ...(access.auth ? ['Authorization'] : [])].map(bare);
    const pairs = parameters
      .filter((one) => one.get('in').text === place && one.get('required').value === true)
      .flatMap((one): [string, unknown][] => {
        const name = one.get('name').text ?? '';
        if (given.includes(bare(name)) || (place === 'header' && OWN_HEADERS.test(name))) return [];
        const id = references.get(name);
        return id
          ? [[name, `\${${prefix}${wiring.variables.idOf(id).name}}`]]
          : pairsOf(one, place).map(([key, value]) => [key, literal(value)]);
      });
    rest[key] = { ...Object.fromEntries(pairs), ...(!wiring.isAccessShared && access[key]) };
  }
  if (type !== undefined) rest.headers = { ...rest.headers, 'Content-Type': literal(type) };
  const more = { ...tidy({ ...rest, auth: wiring.isAccessShared ? undefined : access.auth }), ...body };
  return Object.keys(more).length === 0 ? `${method} ${path}` : { method, path, ...more };
}

function valueAt(slot: Slot, wiring: Wiring, prefix: string): string {
  const id = wiring.resources.idAt(slot);
  if (id) return `\${${prefix}${wiring.variables.idOf(id).name}}`;
  if (schemaOf(slot)?.choices)
    return encodeURIComponent(Buffer.from(toText(sampleOf(slot.declared!))).toString());
  const account = /user|login/i.test(slot.name) ? accountOf(wiring) : {};
  const own = findName(Object.keys(account), [bare(slot.name)]);
  return own === undefined ? `\${${wiring.variables.existing(slot)}}` : toText(account[own]);
}

function pairsOf(parameter: Item, place: string): [string, unknown][] {
  const name = parameter.get('name').text ?? '';
  const value = sampleOf(parameter);
  const spreads = place === 'query' && parameter.get('explode').value !== false;
  if (!spreads || !isMapping(value))
    return [[name, spreads ? field(value) : [value].flat().map(toText).join()]];
  const isDeep = parameter.get('style').text === 'deepObject';
  return Object.entries(value).map(([key, inner]) => [isDeep ? `${name}[${key}]` : key, field(inner)]);
}

/** A value as a query or a form can hold it. */
function field(value: unknown): unknown {
  const flat = (one: unknown): unknown => (typeof one === 'object' || one === undefined ? toText(one) : one);
  return Array.isArray(value) ? value.map(flat) : flat(value);
}

/** The key that gives the body, and `type` where that key's own media type will not do. */
function bodyOf(operation: Operation, wiring: Wiring): Record<string, unknown> {
  const { type, media } = requestBodyOf(operation);
  if (type === undefined) return {};
  const value = bodyValueOf(operation, wiring);
  if (JSON_TYPE.test(type))
    return /^(application\/json|\*\/\*)$/.test(type) ? { json: value } : { json: value, type };
  if (/form/.test(type) && isMapping(value)) {
    const schema = new Schema(media.get('schema'));
    const isMultipart = type.startsWith('multipart/');
    const fields = Object.entries(value).map(([name, one]): [string, unknown] =>
      isMultipart && schema.property(name)?.keyword('format') === 'binary'
        ? [name, { body: 'example', filename: 'example.txt' }]
        : [name, field(one)],
    );
    return { [isMultipart ? 'multipart' : 'form']: Object.fromEntries(fields) };
  }
  if (typeof value !== 'string') media.warn(`No body is made up for ${type}. Write one into the project.`);
  return { body: typeof value === 'string' ? value : '', type };
}
