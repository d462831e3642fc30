/**
 * Swagger 2 as OpenAPI 3. The upgrader follows no `$ref`, rewrites examples as if they were schemas, drops most of what a
 * form's field says, and expects a faultless document. So it gets one operation at a time, with the references followed
 * and without schemas, and the schemas are then put back as they are written.
 */
import type { Item } from './item.js';
import { upgradeFromTwoToThree } from './libraries.js';

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch'];
const FORMS = ['application/x-www-form-urlencoded', 'multipart/form-data'];

interface Content {
  readonly content?: object;
}

interface UpgradedOperation {
  readonly parameters?: readonly object[];
  readonly requestBody?: Content;
  readonly responses: { readonly default: Content };
}

const upgrade = (part: object): Record<string, unknown> =>
  upgradeFromTwoToThree({ swagger: '2.0', ...part }) as Record<string, unknown>;

/** `from` is where the document came from. */
export function upgradeSwagger(root: Item, from: URL): Item {
  const paths = mapChildren(root.get('paths'), (shared) =>
    mapChildren(shared, (item, key) =>
      METHODS.includes(key) ? operationOf(item, shared, root) : item,
    ).withKeys({
      parameters: undefined,
    }),
  );
  const securitySchemes = mapChildren(root.tryGet('securityDefinitions') ?? root.with({}), schemeOf);
  return root.withKeys({
    swagger: undefined,
    openapi: '3.0.4',
    servers: serversOf(root, from),
    paths,
    components: { securitySchemes },
  });
}

/** A child with a broken `$ref` stays as it is, and fails if it is ever needed. */
function mapChildren(parent: Item, change: (child: Item, key: string) => Item): Item {
  const entries = parent.keys().map((key) => {
    const child = parent.tryGet(key);
    return [key, child ? change(child, key) : parent.raw(key)] as const;
  });
  return parent.withKeys(Object.fromEntries(entries));
}

function textsOf(list: Item): string[] {
  return (list.text === undefined ? list.items() : [list]).flatMap(({ text }) => text ?? []);
}

function serversOf(root: Item, from: URL): unknown {
  const [, scheme, host] = /^(?:(https?):\/\/)?(.*?)\/?$/s.exec(root.get('host').text ?? '')!;
  const listed = scheme ? [scheme] : textsOf(root.get('schemes'));
  // A server that gives its own document is known to speak the scheme by which it did.
  const own = from.protocol.slice(0, -1);
  const isOwn = own !== 'file' && (listed.length === 0 || (host === from.host && listed.includes(own)));
  const basePath = root.get('basePath').text?.replace(/^\/*/, '/');
  return upgrade({ host, basePath, schemes: isOwn ? [own] : listed }).servers;
}

function schemeOf(scheme: Item): Item {
  const written = Object.fromEntries(scheme.keys().map((key) => [key, scheme.raw(key).value]));
  const { components } = upgrade({ securityDefinitions: { written } });
  return scheme.with((components as { securitySchemes: { written: unknown } }).securitySchemes.written);
}

function operationOf(operation: Item, shared: Item, root: Item): Item {
  const { parameters, broken } = parametersOf(operation, shared);
  const placed = (place: string): Item[] => parameters.filter((one) => one.get('in').text === place);
  const [[body], fields] = [placed('body'), placed('formData')];
  const plain = ['path', 'query', 'header', 'cookie'].flatMap(placed);
  const typesOf = (key: string): string[] | undefined =>
    [operation, root].map((one) => textsOf(one.get(key))).find((types) => types.length > 0);
  const consumes = typesOf('consumes');

  const outline = {
    consumes: body || fields.length === 0 ? consumes : formTypesOf(fields, consumes),
    produces: typesOf('produces'),
    parameters: [...plain, ...(body ? [body] : fields)].map((one) =>
      Object.fromEntries(['in', 'name', 'type', 'collectionFormat'].map((key) => [key, one.get(key).text])),
    ),
    responses: { default: { schema: {} } },
  };
  const { paths } = upgrade({ paths: { '/': { post: outline } } });
  const upgraded = (paths as { '/': { post: UpgradedOperation } })['/'].post;

  const sent = body ?? fields[0];
  return operation.withKeys({
    parameters: [
      ...plain.map((one, index) => one.withKeys({ ...upgraded.parameters![index], schema: schemaOf(one) })),
      ...broken,
    ],
    requestBody: sent?.with({
      required: body ? body.raw('required') : fields.some(isRequired),
      content: contentOf(upgraded.requestBody, (type) =>
        body ? mediaOf(body, type) : { schema: formOf(fields) },
      ),
    }),
    responses: mapChildren(operation.tryGet('responses') ?? operation.with({}), (response) =>
      response.withKeys({
        headers: mapChildren(response.tryGet('headers') ?? response.with({}), (one) =>
          one.withKeys({ schema: one }),
        ),
        content: response.raw('schema').exists
          ? contentOf(upgraded.responses.default, (type) => ({
              schema: response.raw('schema'),
              example: response.raw('examples').raw(type),
            }))
          : undefined,
      }),
    ),
  });
}

/** The operation's own, and those of its path that it does not replace. */
function parametersOf(operation: Item, shared: Item): { parameters: Item[]; broken: Item[] } {
  const byName = new Map<string, Item>();
  const broken: Item[] = [];
  for (const list of [operation.get('parameters'), shared.get('parameters')]) {
    for (const index of Array.isArray(list.value) ? list.value.keys() : []) {
      const one = list.tryGet(index);
      const name = `${one?.get('in').text} ${one?.get('name').text}`;
      if (!one) broken.push(list.raw(index));
      else if (!byName.has(name)) byName.set(name, one);
    }
  }
  return { parameters: [...byName.values()], broken };
}

function contentOf(upgraded: Content | undefined, mediaOf: (type: string) => object): object {
  return Object.fromEntries(Object.keys(upgraded?.content ?? {}).map((type) => [type, mediaOf(type)]));
}

function mediaOf(body: Item, type: string): object {
  const examples = [body.raw('x-examples').raw(type), body.raw('x-example').raw(type), body.raw('x-example')];
  return { schema: body.raw('schema'), example: examples.find(({ exists }) => exists) };
}

const isRequired = (parameter: Item): boolean => parameter.get('required').value === true;
const isFile = (parameter: Item): boolean => parameter.get('type').text === 'file';

/** A file needs a multipart form. Other fields are URL-encoded unless the document names only multipart. */
function formTypesOf(fields: readonly Item[], consumes: readonly string[] = []): string[] {
  if (fields.some(isFile)) return FORMS.slice(1);
  const named = FORMS.filter((form) => consumes.some((type) => type.startsWith(form)));
  return named.length > 0 ? named : FORMS.slice(0, 1);
}

function formOf(fields: readonly Item[]): object {
  const nameOf = (field: Item): string => field.get('name').text ?? '';
  return {
    type: 'object',
    properties: Object.fromEntries(fields.map((field) => [nameOf(field), schemaOf(field)])),
    required: fields.filter((field) => isRequired(field) || isFile(field)).map(nameOf),
  };
}

/** A parameter has the keywords of its schema among its own. */
function schemaOf(parameter: Item): Item {
  if (isFile(parameter)) return parameter.with({ type: 'string', format: 'binary' });
  if (parameter.raw('schema').exists) return parameter.raw('schema');
  return parameter.withKeys({ collectionFormat: parameter.raw('collectionFormat').value ?? 'csv' });
}
