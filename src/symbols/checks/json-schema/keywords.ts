/** What the values of keywords are, in any dialect. A key under one of `SCHEMAS_BY_NAME` is a name, and no keyword. */
const words = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

/** A schema, or a list of schemas. */
export const SUBSCHEMAS =
  words(`additionalItems additionalProperties allOf anyOf contains else if items not oneOf
  prefixItems propertyNames then unevaluatedItems unevaluatedProperties`);

export const SCHEMAS_BY_NAME = words(
  '$defs definitions dependencies dependentSchemas patternProperties properties',
);

/** Data, in which nothing is a keyword. */
export const DATA = words('const default enum example examples');

const INERT = words(`$anchor $async $comment $defs $dynamicAnchor $id $recursiveAnchor $schema $vocabulary
  contentEncoding contentMediaType contentSchema default definitions deprecated description discriminator example
  examples externalDocs readOnly title writeOnly xml`);

/** Whether a keyword only describes or names a schema, and asks nothing of a value. */
export const isInert = (keyword: string): boolean => INERT.has(keyword) || keyword.startsWith('x-');
