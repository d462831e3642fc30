/** Choice, conversion, queries, and what the machine knows. */
import { readFileSync, statSync } from 'node:fs';
import { hostname, networkInterfaces } from 'node:os';
import { codePageWarning, decodeBytes } from '../../encoding.js';
import { messageOf, StateglassError } from '../../errors.js';
import { warnOnce } from '../../warn.js';
import { converted, define, optional, type Definition, type Parameter } from '../definition.js';
import { MAX_FILE_BYTES } from '../limits.js';
import { bodyOf, headerOf, lastMessage, textOf } from '../message.js';
import { subject, subjectText, text } from '../parameters.js';
import { jq } from '../queries/jq.js';
import { jsonPath } from '../queries/json-path.js';
import { jsonBody, toJsonData, type Found } from '../queries/query.js';
import { xpath } from '../queries/xpath.js';
import type { Message, Scope } from '../scope.js';
import { lookUp } from '../syntax/tree.js';
import { type } from '../types.js';
import { isNull, refuse, toText, typeOf } from '../values.js';

const condition: Parameter<boolean> = { bind: ([node], site) => site.test(node!) };

/** Is evaluated only if it is called. */
const lazy: Parameter<() => unknown> = {
  bind([node], site) {
    const evaluate = site.compile(node!);
    return (scope) => () => evaluate(scope);
  },
};

const entryOf = (table: string): Parameter<unknown> => ({
  bind: ([node], site) => site.compile(lookUp(table, node!, node!.offset)),
});

const json = optional(converted(toJsonData), jsonBody);
const first = ({ values, source }: Found): unknown =>
  values.length > 0 ? values[0] : refuse(`Nothing is found at ${source}.`);
const firstOrAll = (found: Found): unknown => (found.plural ? found.values : first(found));

const convert = (value: unknown, wanted: { convert(value: unknown): unknown }): unknown =>
  isNull(value) ? null : wanted.convert(value);

/** The body's text as it came, or null for a null body that has no text. */
const bodyText = (message: Message): string | null =>
  message.body === null && !message.text ? null : textOf(message);

/** HTTP's statuses that have no body. With any other, an empty text is a body. */
const WITHOUT_BODY: readonly unknown[] = [204, 205, 304];

function mandatoryText(message: Message): string {
  const text = textOf(message);
  const absent =
    message.text === undefined
      ? message.body === undefined
      : text === '' && WITHOUT_BODY.includes(message.status);
  const isPlainText = /^text\/plain\b/i.test(toText(headerOf(message, 'content-type')));
  const isNullBody =
    message.body === null || (!isPlainText && text.trim() === 'null' && bodyOf(message) === null);
  return absent || isNullBody ? refuse('The message has no body, or a null one.') : text;
}

function readBytes(name: string, scope: Scope): Buffer {
  try {
    const path = scope.file(name);
    if (path === undefined) throw new Error('the project has no such file');
    if (statSync(path).size > MAX_FILE_BYTES) throw new Error(`it is larger than ${MAX_FILE_BYTES} bytes`);
    return readFileSync(path);
  } catch (cause) {
    throw new StateglassError('FILE_ACCESS', `Cannot read "${name}": ${messageOf(cause)}.`, { cause });
  }
}

/** The text is a payload, so it keeps its line breaks, and a few zero bytes do not make it UTF-16. */
function readFile(name: string, scope: Scope): string {
  const { text, encoding } = decodeBytes(readBytes(name, scope), name, 1 / 3);
  if (encoding === 'windows-1252') warnOnce(codePageWarning(name));
  return text;
}

export const generalFunctions: Record<string, Definition> = {
  iif: define([condition, lazy, lazy], (holds, yes, no) => (holds ? yes() : no())),
  convertTo: define([subject, type], convert),
  bodyAs: define([type], (wanted, scope) => convert(bodyText(lastMessage(scope)), wanted)),
  mandatoryBodyAs: define([type], (wanted, scope) => wanted.convert(mandatoryText(lastMessage(scope)))),
  headerAs: define([entryOf('header'), type], convert),
  variableAs: define([entryOf('variable'), type], convert),
  typeOf: define([subject], typeOf),
  jsonpath: define([json, jsonPath], (input, query) => firstOrAll(query(input))),
  jq: define([json, jq], (input, query) => firstOrAll(query(input))),
  xpath: define([subjectText, xpath], (input, query) => first(query(input))),
  readFile: define([text], readFile),
  hostname: define([], () => hostname()),
  localHostAddress: define([], () => {
    const addresses = Object.values(networkInterfaces()).flat();
    return addresses.find((entry) => entry?.family === 'IPv4' && !entry.internal)?.address ?? '127.0.0.1';
  }),
};
