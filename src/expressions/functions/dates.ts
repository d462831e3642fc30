import type { DateTime, Zone } from 'luxon';
import { datePatternOr, dateWriterOr, shift, toDate, zone } from '../dates.js';
import { define, optional, type Definition } from '../definition.js';
import { anything } from '../parameters.js';

const anyShift = optional(shift, () => (date: DateTime) => date);
const CITRUS_PATTERN = 'dd.MM.yyyy';

export const dateFunctions: Record<string, Definition> = {
  date: define(
    [optional(anything, () => 'now'), anyShift, dateWriterOr(''), optional<Zone | string>(zone, () => 'utc')],
    (when, move, write, where) => write(move(toDate(when).setZone(where))),
  ),
  currentDate: define([dateWriterOr(CITRUS_PATTERN), anyShift], (write, move) => write(move(toDate('now')))),
  changeDate: define([anything, shift, datePatternOr(CITRUS_PATTERN)], (date, move, pattern) =>
    pattern.write(move(pattern.read(date))),
  ),
};
