import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseJson } from '../../src/expressions/json.js';
import { compare, toJson } from '../../src/expressions/values.js';
import { holds, valueOf } from './harness.js';

const [ID, NEIGHBOUR] = ['9007199254740993', '9007199254740992'];
const message = {
  text: `{"id":${ID},"low":-${ID},"price":0.12345678901234567891,"half":${ID}.5,"huge":1e999,"byId":{"${ID}":"found"},
    "items":[{"id":${ID},"n":"a"},{"id":${NEIGHBOUR},"n":"b"},{"id":0.75,"n":"c"},{"id":"${ID}","n":"text"}],
    "pairs":[{"a":[${ID}],"b":[${NEIGHBOUR}],"n":"differ"},{"a":[${ID}],"b":[${ID}],"n":"same"}]}`,
};
const textOf = (expression: string) =>
  valueOf(`=${expression}`, { message }).then((text) => (text as string).slice(1));

describe('JSON', () => {
  it('keeps any integer, and orders it rightly beside its neighbours', () => {
    fc.assert(
      fc.property(fc.bigInt(-(2n ** 70n), 2n ** 70n), fc.bigInt(-2n, 2n), (integer, step) => {
        const json = `[${integer},${integer + step}]`;
        const [a, b] = parseJson(json) as unknown[];
        expect(toJson([a, b])).toBe(json);
        expect(Math.sign(compare(b, a))).toBe(Math.sign(Number(step)));
      }),
    );
  });

  it('reads any double as that double, also from 17 digits', () => {
    fc.assert(
      fc.property(fc.double({ min: -1e15, max: 1e15, noNaN: true }), (double) => {
        const read = parseJson(`[${double},${double.toPrecision(17)},${double.toExponential()}]`) as number[];
        expect(read.map((one) => one === double)).toEqual([true, true, true]);
      }),
    );
  });

  it.each([
    ['[450.0,1.12E-7,5.4E8,1e21,10000000000000000.0]', '[450,1.12e-7,540000000,1e+21,10000000000000000]'],
    ['[1e999,-1e-999,0.30000000000000001]', '[1e999,-1e-999,0.30000000000000001]'],
    [`{"__proto__":${ID},"${ID}":"${ID}"}`, `{"__proto__":${ID},"${ID}":"${ID}"}`],
  ])('%s is written as %s', (json, written) => expect(toJson(parseJson(json))).toBe(written));

  it('does not write NaN or an infinity as null', () => {
    expect(toJson([NaN, Infinity, -Infinity, null, 2n ** 64n])).toBe(
      '["NaN","Infinity","-Infinity",null,18446744073709551616]',
    );
  });
});

it.each([
  [`\${body.id} == ${ID}`, true],
  [`\${body.id} == '${ID}.0'`, true],
  [`\${body.id} in '1,${NEIGHBOUR}'`, false],
  [`\${body.id} range 0..${NEIGHBOUR}`, false],
  [`\${body.id} range ${ID}..${ID}`, true],
  [`\${body.id} startsWith 9007 && \${body.id.length} == 16`, true],
  ['${body.id} is long && ${body.half} !is integer && ${body.huge} is integer', true],
  ['${body.price} == 0.12345678901234567892', false],
  ['${body.price} < 0.12345678901234567892', true],
  ['${body.price} == 0.123456789012345678910', true],
  ['${body.huge} > ${body.id} && ${body.low} < 0', true],
  ['${body.pairs[0].a} == ${body.pairs[0].b}', false],
  ['${body.pairs[1].a} == ${body.pairs[1].b}', true],
])('%s is %s', async (condition, expected) => expect(await holds(condition, { message })).toBe(expected));

it.each([
  ['${jsonpath($.items[?@.id > 5].n)}', '["a","b"]'],
  ['${jsonpath($.items[?@.id > 0.5 && @.id < 0.8e0].n)}', '["c"]'],
  [`\${jsonpath($.items[?@.id == ${NEIGHBOUR}].n)}`, '["b"]'],
  [`\${jsonpath($.items[?@.id == '${NEIGHBOUR}'].n)}`, '["b"]'],
  ['${jsonpath($.items[?@.id == ${body.id}].n)}', '["a","text"]'],
  ['${jsonpath($.items[?@.id < ${body.id}].n)}', '["b","c"]'],
  ['${jsonpath($.items[?!(@.id >= $.id)].n)}', '["b","c"]'],
  ['${jsonpath($.items[?@.missing == $.id].n)}', '[]'],
  ['${jsonpath($.pairs[?count(@.b[?@ == $.id]) == 1].n)}', '["same"]'],
  ['${jsonpath($.pairs[?@.a == @.b].n)}', '["same"]'],
  ["${jsonpath($.items[?search(@.id, '0992')].n)}", '["b"]'],
  ['${jsonpath($.byId[${body.id}])}', 'found'],
  ['${jsonpath($.id.*)}', '[]'],
  ['${jq(.items[] | select(.id == ${body.id}) | .n)}', '["a","text"]'],
  [`\${jq(.items[] | select(.id == "${NEIGHBOUR}") | .n)}`, 'b'],
  ['${jq([.items[] | select(.id != ${body.id}) | .n])}', '["b","c"]'],
  [`\${jq(select(.id == "${ID}") | [.id, .price])}`, `[${ID},0.12345678901234567891]`],
  ['${jq([.id == .items[3].id, 1 == "1"])}', '[true,false]'],
  ['${jq("/users/" + .id)}', `/users/${ID}`],
  ['${jq([.id, .price, (.id | type)])}', `[${ID},0.12345678901234567891,"number"]`],
  [' ${body.id}++', ' 9007199254740994'],
  ['${sum(${body.id}, 2)}', '9007199254740995'],
  ['${sum(9007199254740991, 2)}', ID],
  ['${sum(0.1, 0.2)}', '0.30000000000000004'],
  [`\${subtract(\${body.id}, ${NEIGHBOUR})}`, '1'],
  ['${multiply(${body.price}, 100)}', '12.345678901234567891'],
  ['${divide(${body.id}, 2)}', '4503599627370496.5'],
  ['${remainder(${body.id}, 10)}', '3'],
  [`\${max(${NEIGHBOUR}, \${body.id})} \${min(\${body.id}, ${NEIGHBOUR})}`, `${ID} ${NEIGHBOUR}`],
  ['${abs(${body.low})} ${floor(${body.half})} ${ceil(${body.half})}', `${ID} ${ID} 9007199254740994`],
  [`\${round(-${ID}.5)} \${floor(-${ID}.5)} \${convertTo(-${ID}.5, int)}`, `-${ID} -9007199254740994 -${ID}`],
  ['${convertTo(${body.id}, double)}', NEIGHBOUR],
  ['${typeOf(${body.id})} ${pretty(${body.pairs[0].a})}', `number [\n  ${ID}\n]`],
])('%s gives %s', async (expression, expected) => expect(await textOf(expression)).toBe(expected));

it('refuses arithmetic on too many digits, and a division by zero', async () => {
  const huge = { message: { text: '1e999999999' } };
  await expect(valueOf('${sum(${body}, 1)}', huge)).rejects.toThrow('up to 1000 digits');
  await expect(textOf('${divide(${body.id}, 0)}')).rejects.toThrow('not a number');
});
