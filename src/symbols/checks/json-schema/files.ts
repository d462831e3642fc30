/** Reads the documents that hold schemas. */
import { parseDocument, visit } from 'yaml';
import { messageOf } from '../../../errors.js';
import {
  EvaluationFailure,
  isExact,
  onDemand,
  parseJson,
  type Language,
} from '../../../expressions/index.js';
import { isMapping } from '../../schemas.js';
import type { CheckContext } from '../check.js';
import type { Schema } from './dialects.js';

const draft4 = onDemand('ajv-draft-04');
const draft7 = onDemand('ajv');
const draft2019 = onDemand('ajv/dist/2019.js');
const draft2020 = onDemand('ajv/dist/2020.js');

/** By project and text, for many checks may refer to one large OpenAPI document. */
const parsed = new WeakMap<Language, Map<string, unknown>>();

/** Long numbers keep their digits. */
function parseText(text: string): unknown {
  const json = parseJson(text); // far quicker than the YAML parser
  if (json !== undefined) return json;
  const document = parseDocument(text, { merge: true });
  if (document.errors[0]) throw document.errors[0];
  visit(document, {
    Scalar(role, node) {
      const exact = role !== 'key' && typeof node.value === 'number' && parseJson(node.source!);
      if (isExact(exact)) node.toJSON = () => exact;
    },
  });
  return document.toJS();
}

export function readSchemaFile(file: string, { language, readFile }: CheckContext): Schema {
  const text = readFile(file);
  const cache = parsed.get(language) ?? new Map<string, unknown>();
  parsed.set(language, cache);
  try {
    if (!cache.has(text)) cache.set(text, parseText(text));
  } catch (cause) {
    if (cause instanceof EvaluationFailure) throw new Error(`${file}: ${cause.message}`, { cause });
    const reason = messageOf(cause).replace(/:?\n[^]*/, '');
    throw new Error(`${file} is neither JSON nor YAML: ${reason}`, { cause });
  }
  const root = cache.get(text);
  if (!isMapping(root)) throw new Error(`${file} does not hold an object`);
  return root;
}

/** The schema of a draft itself, of which Ajv has a copy. */
export function metaSchema(uri: string): Schema | undefined {
  if (!uri.startsWith('http://json-schema.org/') && !uri.startsWith('https://json-schema.org/'))
    return undefined;
  const Ajv = uri.includes('draft-04')
    ? draft4().default
    : uri.includes('draft-07')
      ? draft7().Ajv
      : uri.includes('2019-09')
        ? draft2019().Ajv2019
        : draft2020().Ajv2020;
  const schema: unknown = new Ajv({ logger: false }).getSchema(uri)?.schema;
  return isMapping(schema) ? schema : undefined;
}
