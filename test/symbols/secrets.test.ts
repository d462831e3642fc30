import fc from 'fast-check';
import { expect, it } from 'vitest';
import { loadProject } from '../../src/project/index.js';
import { Secrets } from '../../src/symbols/secrets.js';
import { ask } from '../support/projects.js';

const maskOf = (...values: unknown[]) => {
  const secrets = new Secrets();
  secrets.add(values);
  return secrets.mask;
};

it('masks a secret in each encoding, wherever it starts', () => {
  const text = (minLength: number) =>
    fc.string({ unit: 'binary', minLength }).filter((value) => !value.includes('*'));
  fc.assert(
    fc.property(text(8), text(0), (secret, before) => {
      const mask = maskOf(secret);
      const forms = [
        secret,
        encodeURIComponent(secret),
        JSON.stringify(secret).slice(1, -1),
        Buffer.from(secret).toString('hex'),
      ];
      for (const form of forms) expect(mask(form)).toBe('***');
      for (const encoding of ['base64', 'base64url'] as const) {
        expect(mask(Buffer.from(`${before}:${secret}!`).toString(encoding))).toContain('***');
      }
    }),
  );
});

it.each([
  ['\\u00e9\\/ \\ud83d\\ude00', 'JSON in ASCII'],
  ['\\\\u00e9/ 😀', 'JSON in JSON'],
  ['&#233;&#x2F; &#x1f600;', 'HTML'],
  ['%c3%a9/+%f0%9f%98%80', 'a form'],
  ['%C3%A9\\/%20😀', 'a URL in JSON'],
])('masks just the secret when it is spelt %s, as in %s', (spelling) => {
  const around = '\\n &lt; &#9999999; %41 %c3 + &#x1f600;';
  expect(maskOf('é/ 😀')(`${around}${spelling}${around}`)).toBe(`${around}***${around}`);
});

it('masks secrets that overlap as one, and leaves the rest', () => {
  expect(maskOf('abcd', 'cdef', '', { pin: 4711 })('<abcdef> abc 4711')).toBe('<***> abc ***');
});

it('keeps a token out of the reply that it is captured from, of outputs and of errors', async () => {
  const traced: string[] = [];
  const project = await loadProject(
    {
      version: 1,
      secrets: ['token'],
      endpoints: { api: 'http://ada:p%40ssword@127.0.0.1:1' },
      symbols: {
        login: {
          steps: [
            (query) => query.receive({ text: '{"token":"s3cr3t"}' }),
            { expect: { json: { token: '@variable(token)@' } } },
          ],
          output: '${body}',
        },
        use: [(query) => Promise.reject(new Error(`refused ${query.variable('token')} and p@ssword`))],
      },
    },
    { trace: ({ kind, text }) => traced.push(`${kind} ${text}`) },
  );
  expect(await ask(project, ['login'])).toEqual([['{"token":"***"}']]);
  expect(traced).toContain('received {"token":"***"}');
  expect(traced.join()).not.toContain('s3cr3t');
  const error = await ask(project, ['login', 'use']).catch((thrown) => thrown);
  expect(error.message).toMatch(/refused \*\*\* and \*\*\*$/);
  expect(error.cause).toBeUndefined();
  expect(project.mask('a s3cr3t')).toBe('a ***');
});
