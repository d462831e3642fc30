/** The expected texts are what Java 17's `SimpleDateFormat` writes, with English names and ISO 8601's weeks. */
import { expect, test } from 'vitest';
import { differenceOf, loadError, valueOf } from './harness.js';

const [WINTER, SUMMER] = ['2024-01-15T12:00:00Z', '2024-07-15T12:00:00Z'];
const written = (when, pattern, zone) => valueOf(`\${date(${when}, 0, "${pattern}", ${zone})}`);

test.each([
  ['CET', 'CET +0100 +01', 'CEST +0200 +02'],
  ['Europe/London', 'GMT +0000 Z', 'BST +0100 +01'],
  ['America/New_York', 'EST -0500 -05', 'EDT -0400 -04'],
  ['Australia/Sydney', 'AEDT +1100 +11', 'AEST +1000 +10'],
  ['Asia/Kolkata', 'IST +0530 +05', 'IST +0530 +05'],
  ['Asia/Tokyo', 'JST +0900 +09', 'JST +0900 +09'],
  ['UTC', 'UTC +0000 Z', 'UTC +0000 Z'],
  ['GMT', 'GMT +0000 Z', 'GMT +0000 Z'],
  ['GMT-0330', 'GMT-03:30 -0330 -03', 'GMT-03:30 -0330 -03'],
])('the zone %s in winter and summer', async (zone, winter, summer) => {
  expect([await written(WINTER, 'z Z X', zone), await written(SUMMER, 'z Z X', zone)]).toEqual([
    winter,
    summer,
  ]);
});

test.each([
  [WINTER, 'zzzz', 'CET', 'Central European Time'],
  [SUMMER, 'zz zzzz', 'Europe/Paris', 'CEST Central European Summer Time'],
  [WINTER, 'zzzz', 'GMT', 'Greenwich Mean Time'],
  [WINTER, '', 'GMT', '2024-01-15T12:00:00.000Z'],
  ['2024-09-01T00:05:00.007Z', 'H k K h hh S SS SSSS', 'UTC', '0 24 0 12 12 7 07 0007'],
  [
    '2024-09-01T00:00:00Z',
    'W F w D DD u uu E EEEEE LLL MMMMM',
    'UTC',
    '0 1 35 245 245 7 07 Sun Sunday Sep September',
  ],
  ['2024-12-31T00:00:00Z', 'G yy yyy yyyyy Y YY W F', 'UTC', 'AD 24 2024 02024 2025 25 5 5'],
  [WINTER, "h 'o''clock' ''yy", 'UTC', "12 o'clock '24"],
])('%s as %j in %s', async (when, pattern, zone, text) => {
  expect(await written(when, pattern, zone)).toBe(text);
});

test.each([
  ['EEE, dd MMM yyyy HH:mm zzz', 'Mon, 15 Jul 2024 23:30 GMT', 'Tue, 16 Jul 2024 00:30 GMT'],
  ['yyyy-MM-dd HH z', '2024-07-15 10 CEST', '2024-07-15 11 CEST'],
  ['yyyy-MM-dd HH zzzz', '2024-01-15 10 Pacific Standard Time', '2024-01-15 11 Pacific Standard Time'],
  ['yyyy-MM-dd HH z', '2024-01-15 10 GMT+05:45', '2024-01-15 11 GMT+05:45'],
  ['yyyy-MM-dd KK a X', '2024-01-15 11 AM +01', '2024-01-15 00 PM +01'],
  ["yyyy H 'o''clock'", "2024 5 o'clock", "2024 6 o'clock"],
])('%s is read as it is written', async (pattern, date, later) => {
  expect(await valueOf(`\${changeDate("${date}", +1h, "${pattern}")}`)).toBe(later);
});

test('a word that names no zone is not read as one', async () => {
  expect(await differenceOf("@matchesDatePattern('HH z')@", '10 CET')).toBeUndefined();
  expect(await differenceOf("@matchesDatePattern('HH z')@", '10 CETX')).toBeDefined();
});

test.each([
  ['${currentDate(XXXX)}', '"XXXX" is not a field'],
  ['${changeDate(${body}, +1d, kk)}', '"kk" can be written in a date, but not read'],
])('%s is refused at load', async (text, message) => {
  expect((await loadError((language) => language.template(text))).message).toContain(message);
});
