/**
 * One Ajv knows one draft, but a reference may lead from any draft to any other. So a schema, and each that it refers
 * to, is translated to draft 2020-12, and they become the `$defs` of one schema. What is not referred to is not
 * translated, so one schema of a large document is quick to compile, and a fault in another does not matter.
 */
import { isMapping } from '../../schemas.js';
import { openApiVersion, type Schema } from './dialects.js';
import { SCHEMAS_BY_NAME, SUBSCHEMAS } from './keywords.js';
import { placeOf, type Resolver, type Resource, type Target } from './resolver.js';
import { assertionsOf, isNullable, standsForNull, withPrefixItems } from './rewrite.js';

/** A schema of draft 2020-12, whose references are `#/$defs/N` for the part with index N. */
export interface Part {
  readonly source: Target;
  readonly schema: unknown;
}

/** For each name of a dynamic anchor, the outermost one on the way to a schema. */
type DynamicScope = ReadonlyMap<string, Target>;

/** The condition that is put around a nullable schema. */
export const IS_NULL = { type: 'null' };

const REFERENCES = ['$ref', '$dynamicRef', '$recursiveRef'];

/** Where OpenAPI has its schemas. */
const SCHEMA_POINTER = /^\/(components\/schemas|definitions)\/|\/schema(\/|$)/;

/** The first part is that of `start`. */
export function bundle(start: Target, resolver: Resolver, isKeyword: (key: string) => boolean): Part[] {
  const parts: { source: Target; schema: unknown }[] = [];
  const indexes = new Map<string, number>();

  function refer(target: Target, outer: DynamicScope): string {
    const scope = entered(target.resource, outer);
    const key = JSON.stringify([target, ...scope.values()].map(placeOf));
    if (!indexes.has(key)) {
      const part = { source: target, schema: undefined as unknown };
      indexes.set(key, parts.push(part) - 1);
      part.schema = translate(target, scope);
      refuseNonSchema(part);
    }
    return `#/$defs/${indexes.get(key)}`;
  }

  function follow(keyword: string, reference: string, base: Resource, scope: DynamicScope): string {
    const target = resolver.resolve(reference, base);
    const name = reference.split('#')[1] ?? '';
    const isDynamic = keyword !== '$ref' && target.resource.dynamicAnchors.has(name);
    return refer((isDynamic && scope.get(name)) || target, scope);
  }

  function translatePart(keyword: string, part: Target, scope: DynamicScope): unknown {
    const { schema } = part;
    const inner = (key: string): unknown => translate(resolver.child(part, key), scope);
    if (SCHEMAS_BY_NAME.has(keyword) && isMapping(schema))
      return Object.fromEntries(Object.keys(schema).map((name) => [name, inner(name)]));
    if (!Array.isArray(schema)) return translate(part, scope);
    const alternatives = keyword === 'anyOf' || keyword === 'oneOf';
    return schema.map((item, index) =>
      alternatives && standsForNull(item) ? { type: 'null' } : inner(String(index)),
    );
  }

  function translate(target: Target, outer: DynamicScope): unknown {
    const { schema, resource } = target;
    if (!isMapping(schema)) return schema;
    const { dialect } = resource;
    const scope = entered(resource, outer);
    const knows = (key: string): boolean =>
      key === 'additionalItems'
        ? dialect.itemLists === true
        : isKeyword(key) && !dialect.lacks?.includes(key);
    // In place these are checked too, for an object there is a property that has missed `properties`.
    let result: Schema = resource.file ? {} : { title: schema.title, description: schema.description };
    const references: string[] = [];
    for (const [key, value] of Object.entries(assertionsOf(schema, dialect))) {
      if (!knows(key)) {
        // In a schema that is written in place, that is a slip. A file may have keywords of its own.
        if (!resource.file) throw new Error(`unknown keyword: "${key}" at ${placeOf(target)}`);
      } else if (REFERENCES.includes(key) && typeof value === 'string') {
        references.push(follow(key, value, resource, scope));
      } else if (SUBSCHEMAS.has(key) || SCHEMAS_BY_NAME.has(key)) {
        result[key] = translatePart(key, resolver.child(target, key), scope);
      } else result[key] = value;
    }
    if (dialect.itemLists) result = withPrefixItems(result);
    for (const $ref of references)
      result = '$ref' in result ? { $ref, allOf: [result] } : { ...result, $ref };
    // Unlike `anyOf`, this keeps the schema's own message for a value that is not null.
    return isNullable(schema) ? { if: IS_NULL, else: result } : result;
  }

  refer(start, new Map());
  return parts;
}

const entered = ({ dynamicAnchors }: Resource, outer: DynamicScope): DynamicScope =>
  [...dynamicAnchors.keys()].every((name) => outer.has(name))
    ? outer
    : new Map([...dynamicAnchors, ...outer]);

/** A whole OpenAPI document, or a response in one, has no keywords and would let every body pass. */
function refuseNonSchema({ source, schema }: Part): void {
  if (typeof schema === 'boolean') return;
  if (!isMapping(schema)) throw new Error(`${placeOf(source)} is not a schema`);
  const isOpenApi = openApiVersion(source.resource.root) !== undefined;
  if (!isOpenApi || Object.keys(schema).length > 0 || SCHEMA_POINTER.test(source.pointer)) return;
  const folder = 'swagger' in source.resource.root ? 'definitions' : 'components/schemas';
  throw new Error(
    `${placeOf(source)} is OpenAPI, but not a schema. Name one, as in ${source.resource.file}#/${folder}/NAME`,
  );
}
