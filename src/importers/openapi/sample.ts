/** The value to send for a parameter or a body: the document's example, mended where it does not fit, or a made-up one. */
import { StateglassError } from '../../errors.js';
import { toText } from '../../expressions/index.js';
import { isMapping } from '../../symbols/schemas.js';
import type { Item } from './item.js';
import { METHODS } from './operations.js';
import { Sampler, type Purpose } from './sampler.js';
import { Schema } from './schema.js';

export type { Purpose };

const SEPARATORS = new Map<unknown, string>(Object.entries({ csv: ',', ssv: ' ', tsv: '\t', pipes: '|' }));

/** The value for a parameter or a media type. */
export function sampleOf(holder: Item, purpose: Purpose = {}): unknown {
  const [type] = holder.raw('content').keys();
  if (type !== undefined) return toText(sampleOf(holder.raw('content').get(type), purpose));

  const schema = new Schema(holder.get('schema'));
  const example = exampleOf(holder);
  // The example of an XML body or a form may be its text, whatever the schema says.
  const text = example ?? schema.keyword('example');
  if (typeof text === 'string' && /^(?!\*|.*json).+\//.test(holder.name)) return text;

  const sampler = new Sampler(holder, purpose);
  try {
    return joined(sampler.sample(schema, example), schema);
  } catch (thrown) {
    if (!(thrown instanceof StateglassError)) throw thrown;
    if (example !== undefined) {
      holder.warnOf(thrown, 'The example is sent unchecked.');
      return example;
    }
    if (thrown.code !== 'LIMIT_EXCEEDED' || !hasOtherOperations(holder.document)) throw thrown;
    holder.warnOf(thrown, 'An empty value is sent in its place.');
    return schema.type === 'object' ? {} : schema.type === 'array' ? [] : '';
  }
}

function exampleOf(holder: Item): unknown {
  const examples = holder.tryGet('examples');
  const named = examples?.keys().map((key) => examples.tryGet(key)?.raw('value').value) ?? [];
  return holder.raw('example').value ?? named.find((value) => value !== undefined);
}

/** Swagger's `collectionFormat` makes one text of the list in a parameter, or in a field of a form. */
function joined(value: unknown, schema: Schema): unknown {
  const join = (list: unknown, own: Item): unknown => {
    const separator = SEPARATORS.get(own.raw('collectionFormat').value);
    if (!Array.isArray(list) || separator === undefined) return list;
    return list.map((item) => toText(join(item, own.raw('items')))).join(separator);
  };
  const [own] = schema.parts;
  if (own!.raw('in').exists) return join(value, own!);
  if (!isMapping(value)) return value;
  const fields = Object.entries(value).map(([name, one]) => {
    const field = own!.raw('properties').raw(name);
    return [name, field.raw('in').text === 'formData' ? join(one, field) : one];
  });
  return Object.fromEntries(fields);
}

/** Whether the document is of use without one of its operations. */
function hasOtherOperations(document: Item): boolean {
  const paths = document.get('paths');
  const [first = '', ...others] = paths.keys();
  const methods = paths.tryGet(first)?.keys() ?? [];
  return others.length > 0 || methods.filter((key) => METHODS.includes(key)).length > 1;
}
