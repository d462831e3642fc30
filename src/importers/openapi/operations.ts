import { INPUT_LIMIT } from '../../symbols/symbol.js';
import { wordsOf } from '../words.js';
import type { Item } from './document.js';
import { inputNamesOf } from './input-names.js';
import { Schema } from './schema.js';

export const METHODS = ['post', 'get', 'put', 'patch', 'delete', 'head', 'options', 'trace'];

/** Each field in an output can multiply the states. */
const SHOWN_FIELDS = 2;

export const JSON_TYPE = /^[^;]*[/+]json\b|^\*\/\*$/i;

export interface Operation {
  /** The name of its symbol. */
  readonly name: string;
  readonly id: string | undefined;
  readonly method: string;
  /** With its parameters in braces. */
  readonly path: string;
  readonly item: Item;
  /** Its own, and then those of its path that it does not replace. */
  readonly parameters: readonly Item[];
  /** Those that go in place of the document's. */
  readonly servers: readonly Item[];
  readonly tags: readonly string[];
}

export function operationsOf(root: Item): Operation[] {
  const paths = root.get('paths');
  const operations = paths
    .keys()
    .filter((path) => path.startsWith('/'))
    .flatMap((path) => {
      const shared = paths.get(path);
      return shared
        .keys()
        .filter((key) => METHODS.includes(key))
        .map((method): Omit<Operation, 'name'> => {
          const item = shared.get(method);
          const all = [...item.get('parameters').items(), ...shared.get('parameters').items()];
          const keys = all.map((one) => `${one.get('in').text} ${one.get('name').text}`);
          return {
            id: item.get('operationId').text?.trim(),
            method: method.toUpperCase(),
            path,
            item,
            parameters: all.filter((_, index) => keys.indexOf(keys[index]!) === index),
            servers: (item.get('servers').exists ? item : shared).get('servers').items(),
            tags: item
              .get('tags')
              .items()
              .flatMap(({ text }) => text ?? []),
          };
        });
    });
  if (operations.length === 0) throw paths.error('The document has no operations under "paths".');
  if (operations.length > INPUT_LIMIT)
    throw paths.error(`There are more operations than the limit of ${INPUT_LIMIT}.`, 'LIMIT_EXCEEDED');
  const names = inputNamesOf(operations);
  return operations.map((one, index) => ({ ...one, name: names[index]! }));
}

/** The words of its id and its summary, with spaces between them. */
export const titleOf = ({ id = '', item }: Operation): string =>
  wordsOf(`${id} ${item.get('summary').text ?? ''}`).join(' ');

export const hasStatus = ({ item }: Operation, status: number): boolean =>
  item.get('responses').raw(status).exists;

/** The media type in which `operation` is best sent a body, and what the document says of it. */
export function requestBodyOf({ item }: Operation): { type: string | undefined; media: Item } {
  const content = item.get('requestBody').get('content');
  const type = [JSON_TYPE, /form/, /./]
    .map((wanted) => content.keys().find((one) => wanted.test(one)))
    .find(Boolean);
  return { type, media: content.get(type ?? '') };
}

/** The first response with a status of 2xx, and the schema of its JSON. */
export function successOf({ item }: Operation): { response: Item; schema: Schema } {
  const responses = item.get('responses');
  const response = responses.get(responses.keys().find((status) => status.startsWith('2')) ?? 'default');
  const content = response.get('content');
  const type = content.keys().find((one) => JSON_TYPE.test(one)) ?? '';
  return { response, schema: new Schema(content.get(type).get('schema')) };
}

/** The fields of a body, and the keys that lead to them: none, or that of a wrapper such as `{ article: {...} }`. */
export function unwrap(schema: Schema): { keys: string[]; fields: Schema } {
  const [only, ...others] = schema.propertyNames;
  const inner = only !== undefined && others.length === 0 ? schema.property(only) : undefined;
  return inner?.propertyNames.length ? { keys: [only!], fields: inner } : { keys: [], fields: schema };
}

/** The fields that `operation` can send. `names` also has those that only its example shows. */
export function requestFieldsOf(operation: Operation): { keys: string[]; fields: Schema; names: string[] } {
  const { media } = requestBodyOf(operation);
  const { keys, fields } = unwrap(new Schema(media.get('schema')));
  const written = fields.propertyNames.filter((name) => fields.property(name)?.keyword('readOnly') !== true);
  return { keys, fields, names: written.length > 0 ? written : media.raw('example').keys() };
}

/** The fields of a response that an output shows. An id or a date there would make the states endless. */
export function finiteFieldsOf(operation: Operation): string[][] {
  const { keys, fields } = unwrap(successOf(operation).schema);
  return fields.propertyNames
    .filter((name) => (fields.property(name)!.choices?.length ?? 0) > 1)
    .slice(0, SHOWN_FIELDS)
    .map((name) => [...keys, name]);
}
