/** Reads another tool's JSON file, with errors that name the place in it. */
import { z } from 'zod';
import { readText } from '../formats/decode.js';
import { JsonDocument, type Path } from '../formats/json/document.js';

/** A list that may be null or absent. */
export const list = <Item extends z.ZodType>(item: Item): z.ZodType<z.output<Item>[]> =>
  z
    .array(item)
    .nullish()
    .transform((items) => items ?? []);

/** A text, for which some tools write a number, a boolean or nothing. */
export const looseText = z
  .union([z.string(), z.number(), z.boolean()])
  .nullish()
  .transform((value) => String(value ?? ''));

export async function readJson(file: string, megabytes: number): Promise<JsonDocument> {
  return new JsonDocument(await readText(file, megabytes * 2 ** 20), file, 'INVALID_FILE');
}

/** Gives `value`, which lies `at` that place in a file, as `schema` reads it. */
export type Parse = <Schema extends z.ZodType>(schema: Schema, value: unknown, at: Path) => z.output<Schema>;

/** `title` completes "This is not ...". */
export function parserOf(document: JsonDocument, title: string): Parse {
  return (schema, value, at) => {
    const { data, error } = schema.safeParse(value);
    if (!error) return data;
    const { path, message } = error.issues[0]!;
    const where = [...at, ...(path as Path)];
    return document.fail(where, `This is not ${title}, at ${where.join('.') || 'the top'}: ${message}.`);
  };
}
