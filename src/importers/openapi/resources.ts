/** Finds what a POST creates: the `{id}` of `/todos/{id}` comes from the response to `POST /todos`. */
import { literal } from '../../project/literal.js';
import { isMapping } from '../../symbols/schemas.js';
import type { Item } from './document.js';
import { requestBodyOf, successOf, type Operation } from './operations.js';
import { sampleOf } from './sample.js';
import { Schema } from './schema.js';
import { inBody, type Names } from '../names.js';

export interface Resource {
  /** The path of one item, as `shapeOf` writes it. */
  readonly shape: string;
  readonly creator: Operation;
  readonly remover: Operation | undefined;
  /** The name of the path's parameter. */
  readonly parameter: string;
  /** The variable with the id of the latest item. */
  readonly variable: string;
  /** The variable with the ids of all items that the query has made. */
  readonly created: string;
  /** The id before there is an item, which no real one is likely to have. */
  readonly missing: string | number;
  /** Where `capture` finds the id in the creator's response. */
  readonly source: Readonly<Record<string, unknown>>;
}

/** The last segment of its path, decoded, for a request encodes it again. In a path, a plus is no space. */
const ID_IN_LOCATION =
  "${urlDecode(${replace(+, %2B, ${regexGroup(${header.Location}, '([^/?#]+)/?(?:[?#]|$)')})})}";

/** A path without the names of its parameters, which may differ between operations. */
export const shapeOf = (path: string): string => path.replace(/\{[^}]*\}/g, '{}').replace(/\/$/, '');

/** By shape. */
export function resourcesOf(operations: readonly Operation[], names: Names): Map<string, Resource> {
  const byRoute = new Map(operations.map((one) => [`${one.method} ${shapeOf(one.path)}`, one]));
  const resources = new Map<string, Resource>();
  for (const operation of operations) {
    for (const match of operation.path.matchAll(/\/\{([^}]*)\}(?=\/|$)/g)) {
      const [parameter, collection] = [match[1]!, shapeOf(operation.path.slice(0, match.index))];
      const [shape, creator] = [`${collection}/{}`, byRoute.get(`POST ${collection}`)];
      if (!creator || resources.has(shape)) continue;
      const plural = collection.split('/').findLast((segment) => /[a-z]/i.test(segment)) ?? 'items';
      const declared = operation.parameters.find(
        (one) => one.get('in').text === 'path' && one.get('name').text === parameter,
      );
      resources.set(shape, {
        shape,
        creator,
        remover: byRoute.get(`DELETE ${shape}`),
        parameter,
        variable: names.take(plural.replace(/ies$/, 'y').replace(/([^su])s$/, '$1'), 'id'),
        created: names.take('created', plural),
        missing: missingId(declared),
        source: sourceOf(creator, parameter),
      });
    }
  }
  return resources;
}

function missingId(parameter: Item | undefined): string | number {
  const schema = parameter && new Schema(parameter.get('schema'));
  if (schema?.type === 'integer' || schema?.type === 'number')
    return Math.min(2 ** 31 - 1, Number(schema.keyword('maximum')) || Infinity);
  return schema?.keyword('format') === 'uuid' ? '00000000-0000-4000-8000-000000000000' : 'missing';
}

/** From a link, the name that the request chose, a property of the response, or its `Location`, in that order. */
function sourceOf(creator: Operation, parameter: string): Resource['source'] {
  const { response, schema } = successOf(creator);
  const links = response.get('links');
  const pointer = links
    .keys()
    .map(
      (name) =>
        /^\$response\.body#\/(.+)/.exec(links.get(name).get('parameters').get(parameter).text ?? '')?.[1],
    )
    .find(Boolean);
  if (pointer)
    return {
      value: inBody(pointer.split('/').map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'))),
    };

  const bare = (name: string): string => name.toLowerCase().replace(/[_-]/g, '');
  const idIn = (holder: Schema): string | undefined =>
    [bare(parameter), 'id']
      .map((wanted) => holder.propertyNames.find((name) => bare(name) === wanted))
      .find(Boolean);
  const sent = /id$/i.test(parameter) ? undefined : sampleOf(requestBodyOf(creator).media);
  if (!schema.property(parameter) && isMapping(sent) && Object.hasOwn(sent, parameter))
    return { value: literal(sent[parameter]) };
  const own = idIn(schema);
  if (own !== undefined) return { value: inBody([own]) };
  for (const wrapper of schema.propertyNames) {
    const inner = idIn(schema.property(wrapper)!);
    if (inner !== undefined) return { value: inBody([wrapper, inner]) };
  }
  if (
    response
      .get('headers')
      .keys()
      .some((name) => /^location$/i.test(name))
  )
    return { value: ID_IN_LOCATION };
  response.warn(
    `The response of ${creator.name} does not say where the new id is. The project looks in "id".`,
  );
  return { value: inBody(['id']) };
}
