/** The methods of Java's `List` and `Map`, those that a list shares with a text, and getters. */
import { define, optional, type Definition } from '../definition.js';
import { headerOf, lastMessageIfAny } from '../message.js';
import { anything, asRecord, integer, list, position, text } from '../parameters.js';
import type { Scope } from '../scope.js';
import { contains, isRecord, looselyEqual, own, refuse, show, toNumber, toText } from '../values.js';
import { part, type Method } from './method.js';

const asList = (value: unknown): unknown[] =>
  Array.isArray(value) ? value : refuse(`${show(value)} is not a list.`);

function itemAt(items: readonly unknown[], index: number): unknown {
  const exists = Number.isInteger(index) && index >= 0 && index < items.length;
  return exists ? items[index] : refuse(`There is no item ${index} in a list of ${items.length}.`);
}

/** The names of the last message's headers match in any case. */
function entry(value: unknown, key: string, scope: Scope): unknown {
  const message = lastMessageIfAny(scope);
  return message && value === message.headers ? headerOf(message, key) : own(asRecord(value), key);
}

function search(last: boolean): Definition<Method> {
  return define(
    [anything, optional(integer, () => (last ? Infinity : 0))],
    (wanted, from) => (value: unknown) => {
      if (Array.isArray(value)) {
        const found = (item: unknown, at: number): boolean =>
          (last ? at <= from : at >= from) && looselyEqual(item, wanted);
        return last ? value.findLastIndex(found) : value.findIndex(found);
      }
      if (!last) return toText(value).indexOf(toText(wanted), from);
      return from < 0 ? -1 : toText(value).lastIndexOf(toText(wanted), from);
    },
  );
}

export const collectionMethods: Record<string, Definition<Method>> = {
  contains: define([anything], (wanted) => (value: unknown) => contains(value, wanted)),
  indexOf: search(false),
  lastIndexOf: search(true),
  get: define(
    [anything],
    (key, scope) => (value: unknown) =>
      Array.isArray(value) ? itemAt(value, toNumber(key)) : entry(value, toText(key), scope),
  ),
  containsAll: define(
    [list],
    (wanted) => (value: unknown) => wanted.every((item) => contains(asList(value), item)),
  ),
  subList: define([position, position], (start, end) => (value: unknown) => part(asList(value), start, end)),
  getOrDefault: define([text, anything], (key, otherwise, scope) => (value: unknown) => {
    const found = entry(value, key, scope);
    return found === undefined ? otherwise : found;
  }),
  containsKey: define([text], (key, scope) => (value: unknown) => entry(value, key, scope) !== undefined),
  containsValue: define(
    [anything],
    (wanted) => (value: unknown) => contains(Object.values(asRecord(value)), wanted),
  ),
  keySet: define([], () => (value: unknown) => Object.keys(asRecord(value))),
  values: define([], () => (value: unknown) => Object.values(asRecord(value))),
};

/** What a getter's name holds: `Name` for `getName`, and `Paid` for `isPaid`. */
export const propertyOf = (name: string): string | undefined => /^(?:get|is)(\p{Lu}.*)/u.exec(name)?.[1];

/** The key `name`, or else `Name`, of an object. A list has `First` and `Last`. */
export function readProperty(value: unknown, property: string): unknown {
  if (Array.isArray(value))
    return property === 'First' ? value[0] : property === 'Last' ? value.at(-1) : undefined;
  if (!isRecord(value)) return undefined;
  const key = property[0]!.toLowerCase() + property.slice(1);
  return own(value, Object.hasOwn(value, key) ? key : property);
}

export function getter(property: string): Method {
  return (value) => {
    const found = readProperty(value, property);
    return found === undefined ? refuse(`${show(value)} has no property ${property}.`) : found;
  };
}
