import { withoutExactNumbers } from './exact-number.js';
import { parseJson } from './json.js';
import type { Message, Scope } from './scope.js';
import { own, refuse, toText } from './values.js';

/** By text as well as by message, for a driver may change a message that it has handed over. */
const parsed = new WeakMap<Message, { text: string; value: unknown }>();

/** The messages that `withPlainNumbers` was given, by what it made of them. */
const originals = new WeakMap<Message, Message>();

/**
 * For a driver whose messages may hold exact numbers. A project's own code reads `query.message`, and knows no such
 * numbers. So it gets this copy without them, while expressions and checks read the original.
 */
export function withPlainNumbers(message: Message): Message {
  const plain = withoutExactNumbers(message) as Message;
  if (plain !== message) originals.set(plain, message);
  return plain;
}

const originalOf = (message: Message): Message => originals.get(message) ?? message;

export const lastMessageIfAny = ({ message }: Scope): Message | undefined => message && originalOf(message);

export function lastMessage(scope: Scope): Message {
  return lastMessageIfAny(scope) ?? refuse('No message has come yet in this query.');
}

export function textOf(message: Message): string {
  return message.text ?? toText(originalOf(message).body);
}

/** The body as data, or `undefined` if it is a text that is no JSON and has no `data`. */
export function jsonOf(message: Message): unknown {
  const json = parsedBody(message);
  return json === undefined ? message.data : json;
}

function parsedBody(message: Message): unknown {
  if (message.body !== undefined) return message.body;
  const text = message.text ?? '';
  let entry = parsed.get(message);
  if (entry?.text !== text) parsed.set(message, (entry = { text, value: parseJson(text) }));
  return entry.value;
}

/** The body as data if it is JSON, and else as text. */
export function bodyOf(message: Message): unknown {
  const json = parsedBody(message);
  return json === undefined ? textOf(message) : json;
}

export function headerOf({ headers }: Message, name: string): unknown {
  const wanted = name.toLowerCase();
  const value = own(headers, wanted);
  if (value !== undefined || !headers) return value;
  return Object.entries(headers).find(([key]) => key.toLowerCase() === wanted)?.[1];
}
