import { expect, test } from 'vitest';
import { POSTGRES, SQLITE } from '../../../src/drivers/sql/dialects.js';
import { compileScript } from '../../../src/drivers/sql/script.js';
import { Template } from '../../../src/expressions/template.js';

/** Each `§` is an expression that gives `value`. */
function statements(script: string, dialect = POSTGRES, value: unknown = `a'"; b`) {
  const parts = script.split(/(§)/).map((part) => (part === '§' ? () => value : part));
  return compileScript(new Template(parts), dialect, (message) => new Error(message))
    .map((statement) => statement(undefined as never))
    .map(({ text, values }) => [text, ...values]);
}

test('values become parameters, numbered in each statement', () => {
  expect(statements(`SELECT §, '§'; SELECT '%§''s §%'::text`, POSTGRES, 7)).toEqual([
    ['SELECT $1, $2', 7, '7'],
    ['SELECT $1::text', "%7's 7%"],
  ]);
  expect(statements('SELECT §', SQLITE, { a: [1] })).toEqual([['SELECT ?1', '{"a":[1]}']]);
  expect(statements('SELECT §', SQLITE, null)).toEqual([['SELECT ?1', null]]);
});

test('a value in a quoted name is escaped, and one in a comment is dropped', () => {
  expect(statements('SELECT /* § */ § FROM "t_§" -- §')).toEqual([
    [`SELECT /*  */ $1 FROM "t_a'""; b" --`, `a'"; b`],
  ]);
});

test.each([
  [POSTGRES, `SELECT ';', 'it''s;', ";", E'\\';', '\\'`],
  [POSTGRES, 'DO $a$ BEGIN PERFORM $$;$$; END $a$'],
  [POSTGRES, 'SELECT /* a /* ; */ ; */ 1 -- ;\n+ a$b$'],
  [POSTGRES, 'CREATE FUNCTION f() RETURNS int BEGIN ATOMIC SELECT CASE WHEN true THEN 1 END; END'],
  [POSTGRES, 'CREATE RULE r AS ON INSERT TO t DO (DELETE FROM a; DELETE FROM b)'],
  [POSTGRES, 'CREATE TRIGGER g AFTER INSERT ON t EXECUTE FUNCTION f()'],
  [SQLITE, 'SELECT [;], `;` /* /* ; */'],
  [SQLITE, 'create temp trigger g after insert on t begin select case when 1 then 2 end; select 1; end'],
])('semicolons that end no statement: %#', (dialect, statement) => {
  expect(statements(`;${statement};\nBEGIN; END; -- the end`, dialect)).toEqual([
    [statement],
    ['BEGIN'],
    ['END'],
  ]);
});

test.each([
  ['SELECT * FROM t_§', /part of a word/],
  ['SELECT §0', /part of a word/],
  ['DO $$ § $$', /cannot be bound/],
  [`SELECT E'§'`, /cannot be bound/],
  [`SELECT 1;\nSELECT 'a`, /' in line 2 .* not closed/],
  ['-- nothing', /no statement/],
])('refuses %j', (script, message) => {
  expect(() => statements(script)).toThrow(message);
});
