import { INPUT_LIMIT } from '../../symbols/symbol.js';
import type { Item } from './document.js';
import { Schema } from './schema.js';
import { Names } from '../names.js';

const METHODS = ['post', 'get', 'put', 'patch', 'delete', 'head', 'options', 'trace'];

export const JSON_TYPE = /^[^;]*[/+]json\b|^\*\/\*$/i;

export interface Operation {
  /** The name of its symbol. */
  readonly name: string;
  readonly method: string;
  /** With its parameters in braces. */
  readonly path: string;
  readonly item: Item;
  /** Its own, and then those of its path that it does not replace. */
  readonly parameters: readonly Item[];
}

export function operationsOf(root: Item): Operation[] {
  const names = new Names();
  const paths = root.get('paths');
  const operations = paths
    .keys()
    .filter((path) => path.startsWith('/'))
    .flatMap((path) => {
      const shared = paths.get(path);
      return shared
        .keys()
        .filter((key) => METHODS.includes(key))
        .map((method): Operation => {
          const item = shared.get(method);
          const all = [...item.get('parameters').items(), ...shared.get('parameters').items()];
          const keys = all.map((one) => `${one.get('in').text} ${one.get('name').text}`);
          const id = item.get('operationId').text?.trim().replace(/\s+/g, '_');
          return {
            name: id ? names.takeAsItIs(id) : names.take(method, path.replaceAll('{', ' by ')),
            method: method.toUpperCase(),
            path,
            item,
            parameters: all.filter((_, index) => keys.indexOf(keys[index]!) === index),
          };
        });
    });
  if (operations.length === 0) throw paths.error('The document has no operations under "paths".');
  if (operations.length > INPUT_LIMIT)
    throw paths.error(`There are more operations than the limit of ${INPUT_LIMIT}.`, 'LIMIT_EXCEEDED');
  return operations;
}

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
