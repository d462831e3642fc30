import { z } from 'zod';
import { dictionary, text } from '../schemas.js';

const oneOrMore = <T extends z.ZodType>(item: T): z.ZodUnion<[T, z.ZodArray<T>]> =>
  z.union([item, z.array(item).min(1)]);

const expected = z.unknown();

export const namespaces = dictionary(z.string().min(1)).describe('XML namespaces by prefix, for XPath.');

/** What a message must be like. Wherever a value is expected, a template or a matcher will do. */
export const checksSchema = z
  .strictObject({
    status: oneOrMore(z.union([z.number(), z.string()])).describe(
      'The status, a class such as 2xx, or a list of which one must hold.',
    ),
    headers: dictionary(expected).describe('Headers by name, in any case. Null means that there is none.'),
    fields: dictionary(expected).describe("The protocol's further fields, such as topic."),
    text: text.describe('The whole body, as text.'),
    contains: oneOrMore(text).describe('Text that the body must contain.'),
    regex: oneOrMore(z.string()).describe('A regular expression that must match somewhere in the body.'),
    body: expected.describe('The whole body, as data. A number equals a text that spells it.'),
    json: expected.describe('JSON that the body must match. Its objects may have more keys.'),
    exactJson: expected.describe('JSON that the body must match, with no further keys.'),
    paths: dictionary(expected).describe('Values by JSONPath.'),
    jsonSchema: z
      .union([z.string(), dictionary(z.unknown())])
      .describe('A JSON Schema, or the file that holds one, as in api.yaml#/components/schemas/Order.'),
    xml: z.string().describe('XML that the body must equal as a tree, or the file that holds it.'),
    xpath: dictionary(expected).describe('Values by XPath.'),
    xsd: z.string().describe('An XML Schema, or the file that holds one.'),
    namespaces,
    variables: dictionary(expected).describe('Values of variables.'),
    counters: dictionary(expected).describe('Values of counters.'),
    that: oneOrMore(z.string()).describe('A condition that must hold.'),
  })
  .partial();

export type Checks = z.output<typeof checksSchema>;
