import type { DateTime, Zone } from 'luxon';
import { datePatternOr, shift, toDate, zone } from '../dates.js';
import { define, optional, type Definition } from '../definition.js';
import { anything } from '../parameters.js';

const anyShift = optional(shift, () => (date: DateTime) => date);
const citrusPattern = datePatternOr('dd.MM.yyyy');

export const dateFunctions: Record<string, Definition> = {
  date: define(
    [
      optional(anything, () => 'now'),
      anyShift,
      datePatternOr(''),
      optional<Zone | string>(zone, () => 'utc'),
    ],
    (when, move, pattern, where) => pattern.write(move(toDate(when).setZone(where))),
  ),
  currentDate: define([citrusPattern, anyShift], (pattern, move) => pattern.write(move(toDate('now')))),
  changeDate: define([anything, shift, citrusPattern], (date, move, pattern) =>
    pattern.write(move(pattern.read(date))),
  ),
};
