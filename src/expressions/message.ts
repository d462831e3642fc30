import { parseJson } from './json.js';
import type { Message, Scope } from './scope.js';
import { own, refuse, toText } from './values.js';

/** By text as well as by message, for a driver may change a message that it has handed over. */
const parsed = new WeakMap<Message, { text: string; value: unknown }>();

export function lastMessage(scope: Scope): Message {
  return scope.message ?? refuse('No message has come yet in this query.');
}

export function textOf(message: Message): string {
  return message.text ?? toText(message.body);
}

/** The body as data, or `undefined` if it is a text that is no JSON. */
export function jsonOf(message: Message): unknown {
  if (message.body !== undefined) return message.body;
  const text = message.text ?? '';
  let entry = parsed.get(message);
  if (entry?.text !== text) parsed.set(message, (entry = { text, value: parseJson(text) }));
  return entry.value;
}

/** The body as data if it is JSON, and else as text. */
export function bodyOf(message: Message): unknown {
  const json = jsonOf(message);
  return json === undefined ? textOf(message) : json;
}

export function headerOf({ headers }: Message, name: string): unknown {
  const wanted = name.toLowerCase();
  const value = own(headers, wanted);
  if (value !== undefined || !headers) return value;
  return Object.entries(headers).find(([key]) => key.toLowerCase() === wanted)?.[1];
}
