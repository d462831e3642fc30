/** How the drafts of JSON Schema and the versions of OpenAPI differ from draft 2020-12. */
export type Schema = Record<string, unknown>;

export interface Dialect {
  /** `id` does what `$id` does. */
  readonly plainId?: boolean;
  /** What stands beside a `$ref` does not count. */
  readonly refOnly?: boolean;
  /** `exclusiveMinimum: true` makes `minimum` exclusive, and likewise for the maximum. */
  readonly booleanBounds?: boolean;
  /** `items` may be a list, and `additionalItems` describes the items after those. */
  readonly itemLists?: boolean;
  /** A `writeOnly` property is required of requests only. */
  readonly writeOnlyIsOptional?: boolean;
  /** The keywords of draft 2020-12 that it does not have. */
  readonly lacks?: readonly string[];
}

const SINCE_2019 = `dependentRequired dependentSchemas maxContains minContains prefixItems unevaluatedItems
  unevaluatedProperties $dynamicRef $recursiveRef`.split(/\s+/);

const DRAFT_2020: Dialect = {};
const DRAFT_2019: Dialect = { itemLists: true, lacks: ['prefixItems'] };
const DRAFT_7: Dialect = { itemLists: true, lacks: SINCE_2019 };
const DRAFT_4: Dialect = { ...DRAFT_7, plainId: true, refOnly: true, booleanBounds: true };
const OPENAPI_3_0: Dialect = {
  refOnly: true,
  booleanBounds: true,
  itemLists: true,
  writeOnlyIsOptional: true,
};

/** For a schema that names no draft, which is often a part of an OpenAPI document, and for OpenAPI 3.1. */
export const DEFAULT_DIALECT: Dialect = { booleanBounds: true };

/** A list as `items` is a likely slip in place, but in a file it is the tuple of an older draft. */
const UNNAMED_FILE: Dialect = { ...DEFAULT_DIALECT, itemLists: true };

/** The dialect that a `$schema` names. */
export function namedDialect(uri: unknown): Dialect | undefined {
  if (typeof uri !== 'string') return undefined;
  if (/draft-0[0-4]/.test(uri)) return DRAFT_4;
  if (/draft-0\d/.test(uri)) return DRAFT_7;
  if (uri.includes('2019-09')) return DRAFT_2019;
  return uri.includes('2020-12') ? DRAFT_2020 : undefined;
}

/** YAML reads `swagger: 2.0` as a number. */
export function openApiVersion({ openapi, swagger }: Schema): number | undefined {
  const version = openapi ?? swagger;
  return typeof version === 'string' || typeof version === 'number' ? parseFloat(`${version}`) : undefined;
}

/** The dialect that a file shows, or else that of the schema which refers to it. Only draft 4 has `id`. */
export function dialectOfFile(root: Schema, referrer = DEFAULT_DIALECT): Dialect {
  const version = openApiVersion(root);
  if (version !== undefined)
    return version < 3.1 ? OPENAPI_3_0 : (namedDialect(root.jsonSchemaDialect) ?? DEFAULT_DIALECT);
  const inherited = referrer === DEFAULT_DIALECT ? UNNAMED_FILE : referrer;
  return namedDialect(root.$schema) ?? (typeof root.id === 'string' ? DRAFT_4 : inherited);
}
