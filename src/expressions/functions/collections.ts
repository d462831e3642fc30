import { converted, define, optional, rest, type Definition } from '../definition.js';
import { MAX_LENGTH } from '../limits.js';
import { bodyOf, lastMessage } from '../message.js';
import {
  anything,
  asRecord,
  count,
  integerIn,
  lenient,
  oneOf,
  subject,
  subjectList,
  text,
  wantingList,
} from '../parameters.js';
import { isBlank, own, refuse, show, sizeOf, toList, toText } from '../values.js';

const record = wantingList(converted(asRecord));

/** Stands for an argument that was left out, since `undefined` is what `?.` did not find. */
const LEFT_OUT = Symbol('left out');

const pairs = define([rest(anything)], (items) =>
  Object.fromEntries(
    items.flatMap((key, index) => (index % 2 ? [] : [[toText(key), items[index + 1] ?? null]])),
  ),
);

export const collectionFunctions: Record<string, Definition> = {
  list: define([rest(anything)], (items) => items.map((item) => item ?? null)),
  map(call, site) {
    if (call.args.length % 2 === 1) site.fail('map() takes a value for each key.', call.offset);
    return pairs(call, site);
  },
  empty: define([oneOf<() => unknown>({ string: () => '', list: () => [], map: () => ({}) })], (make) =>
    make(),
  ),
  size: define([wantingList(subject)], sizeOf),
  isEmpty: define([optional(wantingList(lenient), (scope) => bodyOf(lastMessage(scope)))], isBlank),
  keys: define([record], (value) => Object.keys(value)),
  mapValue: define([text, record], (key, table) => {
    const value = own(table, key);
    return value === undefined ? refuse(`There is no key ${show(key)}.`) : value;
  }),
  /** `join(separator, prefix, list)`, or `join(list, separator)`. */
  join: define(
    [
      optional(wantingList(anything), () => ','),
      optional<string | undefined>(text, () => undefined),
      optional(wantingList(anything), () => LEFT_OUT),
    ],
    (first, second, third, scope) => {
      if (Array.isArray(first)) return first.map(toText).join(second ?? ',');
      const items = toList(third === LEFT_OUT ? bodyOf(lastMessage(scope)) : third);
      return items.map((item) => (second ?? '') + toText(item)).join(toText(first));
    },
  ),
  skip: define([count, subjectList], (skipped, items) => items.slice(skipped)),
  collate: define([integerIn(1, MAX_LENGTH), subjectList], (size, items) =>
    Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
      items.slice(index * size, (index + 1) * size),
    ),
  ),
};
