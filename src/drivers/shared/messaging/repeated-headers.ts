import type { Message } from '../../../expressions/index.js';

/**
 * Adds the field `allHeaders` to `message`, for a protocol in which `${header.name}` is the first of a repeated header.
 * It has a list of values for each name. Traces and collected messages have it only if some header is repeated.
 */
export function withAllHeaders(message: Message, pairs: readonly (readonly [string, string])[]): Message {
  const lists = new Map<string, string[]>();
  for (const [name, value] of pairs) {
    if (!lists.has(name)) lists.set(name, []);
    lists.get(name)!.push(value);
  }
  const allHeaders = { value: Object.fromEntries(lists), enumerable: lists.size < pairs.length };
  const fields = Object.getOwnPropertyDescriptors(message.fields ?? {});
  return { ...message, fields: Object.defineProperties({}, { ...fields, allHeaders }) };
}
