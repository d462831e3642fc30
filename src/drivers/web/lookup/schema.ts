/** How a step names an element. */
import { z } from 'zod';
import { text } from '../../../symbols/index.js';

const written = z.string().trim().min(1, 'A selector cannot be empty.');

const ways = {
  element: written.describe('A look-up in short: CSS, an XPath, or $name.'),
  css: written,
  xpath: written,
  text: text.describe('The whole text of the element.'),
  link: text.describe('The whole text of a link.'),
  label: text.describe('The label of a field.'),
  placeholder: text,
  testId: text,
  role: written.describe('An ARIA role, such as button.'),
};

export const WAYS = Object.keys(ways) as (keyof typeof ways)[];

const flat = z
  .strictObject({
    ...ways,
    name: text.describe('With `role`: the accessible name.'),
    containing: text.describe('Keeps the matches that have this text in them, in any case.'),
    nth: z.union([z.int(), z.string()]).describe('Keeps one match: from 1, or from -1 for the last.'),
  })
  .partial();

export type LookupKeys = z.output<typeof flat> & { readonly within?: Lookup | undefined };
export type Lookup = string | LookupKeys;
export type WrittenLookup = string | (z.input<typeof flat> & { readonly within?: WrittenLookup | undefined });

export const lookupSchema: z.ZodType<Lookup, WrittenLookup> = z
  .lazy(() => z.union([written, z.strictObject(lookupShape)]))
  .meta({ id: 'lookup' });

/** The keys of a look-up, to stand beside those of an action. */
export const lookupShape = {
  ...flat.shape,
  within: lookupSchema.optional().describe('Searches inside this element.'),
};

/** The arguments of an action on an element, with further keys. A look-up in short stands for all of them. */
export function onElement<Shape extends z.ZodRawShape>(shape: Shape): OnElement<Shape> {
  const long = z.strictObject({ ...lookupShape, ...shape });
  return z.union([written.transform((element) => long.parse({ element })), long]);
}

type Long<Shape extends z.ZodRawShape> = z.ZodObject<typeof lookupShape & Shape>;
type OnElement<Shape extends z.ZodRawShape> = z.ZodType<z.output<Long<Shape>>, string | z.input<Long<Shape>>>;

export function hasLookup(args: LookupKeys): boolean {
  return Object.keys(lookupShape).some((key) => args[key as keyof LookupKeys] !== undefined);
}
