import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { learn } from '../../src/index.js';
import { ask, outputsOf, projectOf } from '../support/projects.js';
import { COUNTER } from './support.js';

const files = { 'counter.mjs': readFileSync(COUNTER) };
const onSocket = (habits: string, more = '') => `
start: { run: 'node counter.mjs port=\${port} single ${habits}', ready: { log: listening }, ${more} }
mapper: { connect: '127.0.0.1:\${port}', inputs: [inc, get] }`;

it("runs in the project's folder, with variables, environments and the worker's number", async () => {
  const yaml = `
variables: { size: 3 }
environments: { small: { variables: { size: 2 } } }
mapper:
  exec: node counter.mjs modulus=\${size} resetWord=again
  env: { TOKEN: 'worker \${worker}' }
  inputs: [inc, get, token, 1]
  reset: again`;
  const project = await projectOf(yaml, { files, environment: 'small' });
  expect(project.inputs).toEqual(['inc', 'get', 'token', '1']);
  expect(await ask(project, ['inc', 'inc', 'get', 'token', '1'])).toEqual([
    ['ok', 'ok', '0', 'worker 0', 'unknown 1'],
  ]);
});

it('starts a mapper of a single connection for each worker', async () => {
  const project = await projectOf(`${onSocket('')}\nlearn: { parallel: 2 }`, { files });
  expect((await learn(project)).model.size).toBe(3);
});

it('connects anew to a mapper that is restarted for each query', async () => {
  const project = await projectOf(onSocket('', 'restart: true'), { files });
  expect(await ask(project, ['inc', 'get'], ['get'])).toEqual([['ok', '1'], ['0']]);
});

it('shows the stderr of a started mapper that crashes', async () => {
  const project = await projectOf(onSocket('crash'), { files });
  await expect(ask(project, ['inc', 'inc'])).rejects.toThrow(
    /^The mapper closed the connection\.\n.*the counter broke/s,
  );
});

it('says when the probe of the port has taken the only connection', async () => {
  const yaml = onSocket('')
    .replace('log: listening', "port: '${port}'")
    .replace('inputs', 'timeout: 300ms, inputs');
  await expect(ask(await projectOf(yaml, { files }), ['inc'])).rejects.toThrow('Wait with "ready: { log }"');
});

it('keeps secrets out of traces and errors, and a timeout marked as slow', async () => {
  const yaml = `
variables: { key: s3cr3t-value }
secrets: [key]
mapper: { exec: [node, counter.mjs, log], env: { TOKEN: '\${key}' }, inputs: [token, mute], timeout: 2s }`;
  const texts: string[] = [];
  const project = await projectOf(yaml, { files, trace: ({ kind, text }) => texts.push(`${kind} ${text}`) });
  const error = await ask(project, ['token', 'mute']).catch((thrown) => thrown);
  expect(error).toMatchObject({ isSlow: true, message: expect.stringContaining('got mute ***') });
  expect(texts).toEqual(expect.arrayContaining(['sent token', 'received ***', 'log got token ***']));
  expect(`${texts}${error.stack}`).not.toContain('s3cr3t');
});

it.each([
  ['mapper: { exec: a, inputs: [x] }\nsymbols: {}', /p.yaml:1:1: .*"symbols" or a "mapper", and not both/],
  ['mapper: { exec: a }', /"inputs" is missing/],
  ['mapper: { inputs: [x] }', /p.yaml:1:\d+: .*either "exec" or "connect"/],
  ['mapper:\n  exec: a\n  inputs: [x, x]', /p.yaml:3:\d+: The input "x" is named twice/],
  ['mapper: { exec: a, inputs: [reset] }', /is the reset word/],
  ['mapper: { connect: nowhere, inputs: [x] }', /HOST:PORT/],
  ['mapper: { exec: "a ${prot}", inputs: [x] }', /Unknown variable "prot"/],
  ['mapper: { exce: a, inputs: [x] }', /Did you mean "exec"/],
])('refuses %j', async (yaml, message) => {
  await expect(outputsOf(yaml)).rejects.toThrow(message);
});
