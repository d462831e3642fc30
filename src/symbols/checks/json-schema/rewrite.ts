/** Rewrites the keywords of one schema object as draft 2020-12 has them. Its subschemas are left as they are. */
import { own } from '../../../expressions/index.js';
import { isMapping } from '../../schemas.js';
import type { Dialect, Schema } from './dialects.js';
import { isInert } from './keywords.js';

const BOUNDS = { exclusiveMinimum: 'minimum', exclusiveMaximum: 'maximum' };

const saysNullable = (schema: Schema): boolean => schema.nullable === true || schema['x-nullable'] === true;

/** OpenAPI 3.0 has no type `null`, so generators write `{ nullable: true }` for it among alternatives. */
export const standsForNull = (schema: unknown): boolean =>
  isMapping(schema) &&
  saysNullable(schema) &&
  Object.keys(schema).every((key) => key === 'nullable' || isInert(key));

/** Whether null passes, whatever else the schema asks. */
export const isNullable = (schema: Schema): boolean =>
  saysNullable(schema) || (Array.isArray(schema.allOf) && schema.allOf.some(standsForNull));

/** The keywords that ask something of a value, apart from `nullable`. A malformed one stays, to be refused later. */
export function assertionsOf(schema: Schema, dialect: Dialect): Schema {
  if (dialect.refOnly && schema.$ref !== undefined) return { $ref: schema.$ref };
  const result = Object.fromEntries(Object.entries(schema).filter(([key]) => !isInert(key)));
  if (typeof result.nullable === 'boolean') delete result.nullable;
  if (dialect.plainId && typeof result.id === 'string') delete result.id;
  // Swagger's type for a body that is a file.
  if (dialect.refOnly && result.type === 'file') delete result.type;
  for (const [exclusive, inclusive] of dialect.booleanBounds ? Object.entries(BOUNDS) : []) {
    if (typeof result[exclusive] !== 'boolean') continue;
    if (result[exclusive] && result[inclusive] === undefined) continue;
    if (result[exclusive]) result[exclusive] = result[inclusive];
    delete result[schema[exclusive] ? inclusive : exclusive];
  }
  if (Array.isArray(result.required)) {
    const properties = dialect.writeOnlyIsOptional && isMapping(result.properties) ? result.properties : {};
    result.required = [...new Set<unknown>(result.required)].filter((name) => {
      const property = own(properties, String(name));
      return !isMapping(property) || property.writeOnly !== true;
    });
  }
  return result;
}

/** `items` as a list becomes `prefixItems`. */
export function withPrefixItems({ items, additionalItems, ...others }: Schema): Schema {
  if (!Array.isArray(items)) return items === undefined ? others : { ...others, items };
  return {
    ...others,
    ...(items.length > 0 && { prefixItems: items }),
    ...(additionalItems !== undefined && { items: additionalItems }),
  };
}
