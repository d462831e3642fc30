import fc from 'fast-check';
import { expect, test } from 'vitest';
import { functions } from '../../src/expressions/functions/index.js';
import { EvaluationFailure, ExpressionError, Language } from '../../src/expressions/index.js';
import { matchers } from '../../src/expressions/matchers/index.js';
import { methods } from '../../src/expressions/methods/index.js';
import { code, readPage, scopeOf } from './harness.js';

const numRuns = Number(process.env.FUZZ_RUNS ?? 600);
const situation = {
  message: { status: 200, headers: { h: 'x' }, text: '{"a":[1,{"b":null}],"s":"t"}' },
  variables: { n: 1 },
};

/** Whatever the text, the only complaints are an error with a place inside it, and a failure. */
async function survives(text) {
  for (const kind of ['template', 'condition', 'pattern'] as const) {
    try {
      const language = new Language();
      const compiled = language[kind](text);
      await language.prepare();
      const scope = scopeOf(situation);
      if (kind === 'template') compiled.text(scope);
      else if (kind === 'condition') compiled(scope);
      else for (const actual of [undefined, null, 'x', 1, [1], {}]) compiled(actual, scope);
    } catch (thrown) {
      if (thrown instanceof ExpressionError)
        expect(thrown.offset).toSatisfy((at) => at >= 0 && at <= text.length);
      else if (!(kind === 'template' && thrown instanceof EvaluationFailure) && thrown.code !== 'FILE_ACCESS')
        throw thrown;
    }
  }
}

const token = fc.constantFrom(
  ...'${ ${ } } {{$ }} ( ) [ ] \' " \\ , . ?. ?: ? : ! && || == > ++ @ $ body a n last 1 -1 .. in regex date:now'.split(
    ' ',
  ),
  ...[
    ' ',
    '\n',
    '\0',
    '\ud800',
    'iif(',
    'in.header',
    'property',
    '.get(',
    'trim(',
    'jsonpath(',
    'xpath(',
    'citrus:',
    '__proto__',
    'properties:',
  ],
);

test('a soup of tokens', async () => {
  await fc.assert(fc.asyncProperty(fc.string({ unit: token, maxLength: 14 }), survives), { numRuns });
}, 600_000);

test("the manual's examples, damaged", async () => {
  const rows = [
    ...readPage('expressions.md').rows,
    ...readPage('checks.md').rows.filter((row) => row.matcher),
  ];
  const example = fc.constantFrom(...rows.filter((row) => row.example).map((row) => code(row.example)));
  const damaged = fc
    .tuple(example, fc.nat(), fc.nat(3), fc.option(token, { nil: '' }))
    .map(([text, place, cut, insert]) => {
      const at = place % text.length;
      return text.slice(0, at) + insert + text.slice(at + cut);
    });
  await fc.assert(fc.asyncProperty(damaged, survives), { numRuns });
}, 600_000);

test('every function, method and matcher, with any arguments', async () => {
  const argument = fc.constantFrom(
    ...[
      '${body}',
      '${body.a}',
      '${body.s}',
      '${body?.z}',
      '${n}',
      "''",
      '0',
      '-1',
      '2.5',
      'null',
      'true',
      'x',
      'list',
      '\ud800',
    ],
    ...['+1d', '9999999999999y', '9007199254740991', '1e308', 'yyyy', 'not(1)', '[', "'<a/>'", 'UTC'],
  );
  const calls = (table, open, close) =>
    fc
      .tuple(fc.constantFrom(...Object.keys(table)), fc.array(argument, { maxLength: 4 }))
      .map(([name, args]) => `${open}${name}(${args})${close}`);
  await fc.assert(
    fc.asyncProperty(
      fc.oneof(
        calls(functions, '${', '}'),
        calls(matchers, '@', '@'),
        fc
          .constantFrom('${body.', '${body.a.', '${body.s.', '${n.')
          .chain((open) => calls(Object.fromEntries(methods), open, '}')),
      ),
      survives,
    ),
    { numRuns },
  );
}, 600_000);

test('any text can be quoted', () => {
  fc.assert(
    fc.property(fc.string({ unit: token }), (text) => {
      const pieces = [...text].map((char) => `\${'${char.replace(/['\\]/, '\\$&')}'}`);
      expect(new Language().template(pieces.join('')).text(scopeOf())).toBe(text);
    }),
  );
});
