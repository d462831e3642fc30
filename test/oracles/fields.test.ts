import { expect, it } from 'vitest';
import { learn } from '../../src/index.js';
import { fieldsSentence } from '../../src/oracles/voting/fields.js';

it.each([
  ['{"id":1,"a":{"at":"x","b":true}}', '{"a":{"b":true,"at":"y"},"id":2}', 'fields "id", "a.at"'],
  ['200 {"id":12345678901234567890}', '200 {"id":12345678901234567891}', 'field "id"'],
  ['Ok ({"a":"}, \\"b\\""})', 'Ok ({"a":"","c":{"d":1}})', 'fields "a", "c"'],
  ['[{"n":1},{"n":2}]', '[{"n":3},{"n":4}]', 'field "[*].n"'],
  ['200 {done: false, id}', '200 {done: true, id, tag}', 'fields "done", "tag"'],
  [{ status: 200, body: { n: 1 } }, { status: 200, body: { n: 2 } }, 'field "body.n"'],
])('%j and %j differ in the %s', (a, b, fields) => {
  expect(fieldsSentence([a, b])).toBe(` They differ in the ${fields}.`);
});

it.each([
  ['404', '200'],
  ['200 {"a":1}', '404 {"a":1}'],
  ['{"a":1', '{"a":2'],
  ['[warn] one', '[info] two'],
  ['['.repeat(100_000), '[1]'],
])('names no field of outputs that hold no two bodies, or the same (%#)', (a, b) => {
  expect(fieldsSentence([a, b])).toBe('');
});

it('names an id that counts up before it blames the reset, and blames the reset for a list that grows', async () => {
  let id = 0;
  const counting = { reset() {}, step: () => JSON.stringify({ note: 'x'.repeat(300), id: ++id }) };
  await expect(learn({ inputs: ['add'], system: counting })).rejects.toThrow(
    /They differ in the field "id"\.\nLikely cause: an id/,
  );
  const items: string[] = [];
  const growing = { reset() {}, step: () => ({ items: [...items], size: items.push('x') }) };
  await expect(learn({ inputs: ['add'], system: growing })).rejects.toThrow(
    /They differ in the fields "size", "items\[\*\]"\.\nLikely cause: a reset that leaks state/,
  );
});
