/** 64-bit ids and long decimals, from a reply to each use. SQL and AMQP have theirs with their drivers. */
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { toJson } from '../../src/expressions/index.js';
import { parseYaml } from '../../src/project/yaml.js';
import { ask, projectOf } from '../support/projects.js';
import { useServer } from '../support/servers/sockets.js';

const [ID, NEIGHBOUR, PRICE] = ['9007199254740993', '9007199254740992', '1234567890.1234567890123456'];
const TICKET = `{"id":${ID},"price":${PRICE},"ids":[${ID},${NEIGHBOUR}],"name":"${ID}"}`;

const server = useServer(() =>
  createServer(async (request, response) => {
    const body = await text(request);
    if (request.url === '/raw') return response.end(body);
    response.end(
      request.url === '/ticket' ? TICKET : `${request.url} ${request.headers['x-id'] ?? ''} ${body}`,
    );
  }),
);

/** The output of a symbol that gets the ticket and then takes `step`. */
async function after(step: string, output = '${text}', more = '', files = {}) {
  const source = `${more}
endpoints: { api: "http://127.0.0.1:${server.port}" }
symbols:
  it:
    steps:
      - request: GET /ticket
      - ${step}
    output: '${output}'`;
  return (await ask(await projectOf(source, { files }), ['it']))[0][0];
}

describe('sent back', () => {
  it.each([
    ["json: { id: '${body.id}', price: '${body.price}' }", `{"id":${ID},"price":${PRICE}}`],
    ["json: '${body}'", TICKET],
    ["body: '${body}'", TICKET],
    [`json: [${ID}, -${ID}, ${PRICE}, '${ID}']`, `[${ID},-${ID},${PRICE},"${ID}"]`],
    [`json: ['\${convertTo(\${body.name}, long)}', '\${convertTo(\${body.id}, string)}']`, `[${ID},"${ID}"]`],
    ["form: { price: '${body.price}' }", `price=${PRICE}`],
  ])('%s', async (body, sent) => {
    expect(await after(`request: { method: POST, path: /echo, ${body} }`)).toBe(`/echo  ${sent}`);
  });

  it('in a path, a query and a header', async () => {
    const request =
      "{ path: '/a/${body.id}', query: { p: '${body.price}' }, headers: { x-id: '${body.id}' } }";
    expect(await after(`request: ${request}`)).toBe(`/a/${ID}?p=${PRICE} ${ID} `);
  });

  it.each([
    "set: { v: '${body.id}' }",
    'capture: { v: { jsonPath: id } }',
    'capture: { v: { jq: .id } }',
    "expect: { json: { id: '@variable(v)@' } }",
  ])('after %s', async (save) => {
    const steps = `sequence: [{ ${save} }, { request: { method: POST, path: /echo, json: ['\${v}'] } }]`;
    expect(await after(steps)).toBe(`/echo  [${ID}]`);
  });
});

describe('checked', () => {
  it.each([
    [`json: { id: ${ID}, price: ${PRICE} }`, true],
    [`json: { id: ${NEIGHBOUR} }`, false],
    [`json: { ids: [${ID}, ${NEIGHBOUR}] }`, true],
    [`json: { id: '${ID}' }`, true],
    [`json: { id: '${NEIGHBOUR}' }`, false],
    [`json: { name: ${ID} }`, false],
    ['json: { price: 1234567890.1234567 }', false],
    [`paths: { id: ${ID}, name: ${ID}, price: ${PRICE} }`, true],
    ["paths: { id: '@isType(integer)@', price: '@isType(number)@' }", true],
    ["paths: { price: '@isType(integer)@' }", false],
    ["paths: { id: '@isType(string)@' }", false],
    [`paths: { id: '@greaterThan(${NEIGHBOUR})@', price: '@matches(\\d+\\.\\d{16})@' }`, true],
    [`paths: { id: '@closeTo(${NEIGHBOUR}, 0.5)@' }`, false],
    ['jsonSchema: { properties: { id: { type: integer }, ids: { uniqueItems: true } } }', true],
    ['jsonSchema: { properties: { id: { type: string } } }', false],
    [`jsonSchema: { properties: { id: { const: ${ID}, minimum: ${ID}, maximum: ${ID} } } }`, true],
    [`jsonSchema: { properties: { id: { maximum: ${NEIGHBOUR} } } }`, false],
    [`jsonSchema: { properties: { id: { enum: [1, ${NEIGHBOUR}] } } }`, false],
    ['jsonSchema: { properties: { id: { multipleOf: 2 } } }', false],
  ])('%s: %s', async (check, passes) => {
    expect(await after(`expect: { ${check} }`, 'Ok')).toBe(passes ? 'Ok' : 'Failed (2)');
  });
});

describe('a schema in a file', () => {
  const files = {
    'a.yaml': `properties: { id: { maximum: ${NEIGHBOUR}.5 } }`,
    'b.json': `{ "properties": { "id": { "enum": [${ID}] }, "name": { "maxLength": 9223372036854775807 } } }`,
  };
  it.each([
    ['a.yaml', 'Failed (2)'],
    ['b.json', 'Ok'],
  ])('%s gives %s', async (file, output) => {
    expect(await after(`expect: { jsonSchema: ${file} }`, 'Ok', '', files)).toBe(output);
  });
});

it.each([
  ['{ format: int64 }', '9223372036854775807', true],
  ['{ format: int64 }', '9223372036854775808', false],
  ['{ format: int64 }', '-9223372036854775808', true],
  ['{ format: int64 }', '-9223372036854775809', false],
  ['{ format: uint64 }', '18446744073709551615', true],
  ['{ type: integer }', `${ID}.5`, false],
  [`{ exclusiveMinimum: ${NEIGHBOUR} }`, ID, true],
  ['{ uniqueItems: true }', `[{ "a": 1, "b": ${ID} }, { "b": ${ID}.0, "a": 1 }]`, false],
  ['{ multipleOf: 0.01 }', '19.99', true],
  ['{ multipleOf: 0.01 }', '19.991', false],
])('the schema %s takes %s: %s', async (schema, body, passes) => {
  const echo = `request: { method: POST, path: /raw, body: '${body}' }`;
  const output = await after(`sequence: [{ ${echo} }, { expect: { jsonSchema: ${schema} } }]`, 'Ok');
  expect(output).toBe(passes ? 'Ok' : 'Failed (2)');
});

it('is masked as a secret', async () => {
  expect(await after("set: { v: '${body.id}' }", '${v} ${body.ids}', 'secrets: [v]')).toBe(
    `*** [***,${NEIGHBOUR}]`,
  );
});

describe("a project's own code gets a long integer as text, and a long decimal as a double", () => {
  const module = `
import { z } from '${import.meta.resolve('zod')}';
const kinds = ({ id, price }) => typeof id + ' ' + id.slice(-3) + ' ' + price.toFixed(1);
const long = { schema: z.string(), compile(source, compiler) {
  compiler.sets('seen');
  const [value, { parts }] = [compiler.value(source), compiler.template(source)];
  return (query) => query.setVariable('seen', kinds({ id: value(query).id, price: parts[0](query).price }));
} };
export const functions = { kinds };
export const matchers = { sees: (actual, expected) => kinds(actual) === expected };
export const actions = {
  long,
  short: (body, query) => query.setVariable('seen', kinds(body)),
  reads: (_, query) => query.setVariable('seen', kinds(query.variable('saved'))),
};
export const drivers = { own: { settings: z.object({}), actions: { driven: long }, open: () => ({}) } };`;
  const SEEN = 'string 993 1234567890.1';

  it.each([
    "set: { seen: '${kinds(${body})}' }",
    `sequence: [{ expect: { json: '@sees(${SEEN})@' } }, { set: { seen: ${SEEN} } }]`,
    "short: '${body}'",
    "long: '${body}'",
    "sequence: [{ set: { saved: '${body}' } }, reads]",
  ])('%s', async (step) => {
    expect(await after(step, '${seen}', 'modules: [./own.mjs]', { 'own.mjs': module })).toBe(SEEN);
  });

  it('in a driver', async () => {
    const source = `
modules: [./own.mjs]
endpoints: { e: 'own://here' }
symbols:
  it:
    steps: [set: { json: { id: ${ID}, price: ${PRICE} } }, driven: '\${json}']
    output: \${seen}`;
    expect(await ask(await projectOf(source, { files: { 'own.mjs': module } }), ['it'])).toEqual([[SEEN]]);
  });
});

describe('in a project file', () => {
  it('a variable is a number with a tag, and else text', async () => {
    const variables = `variables: { a: !!int ${ID}, b: !!float ${PRICE}, c: ${ID} }`;
    const step = "request: { method: POST, path: /raw, json: ['${a}', '${b}', '${c}'] }";
    expect(await after(step, '${text}', variables)).toBe(`[${ID},${PRICE},"${ID}"]`);
  });

  it('a decimal in a JSON file stays a number', () => {
    const json = `{"variables":{"p":${PRICE}}}`;
    expect(toJson(parseYaml(json, 'p.json').value)).toBe(json);
  });

  it('another digit, or quotes, make another fingerprint', async () => {
    const fingerprintOf = async (value: string) =>
      (await projectOf(`symbols: { a: [set: { json: ${value} }] }`)).fingerprints.get('a');
    const all = await Promise.all([ID, `'${ID}'`, PRICE, `${PRICE}7`].map(fingerprintOf));
    expect(new Set(all).size).toBe(4);
  });
});
