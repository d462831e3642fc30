import { withoutExactNumbers } from '../exact-number.js';
import { parseJson } from '../json.js';
import { awaited } from '../libraries.js';
import { refuse, toJson } from '../values.js';
import { fillJson, queryIn } from './query.js';

const library = awaited(async () => (await import('jq-wasm')).loadJq());

function run(program: string, input: string): unknown[] {
  // The space keeps a program such as `-.a` from being taken for an option.
  const { stdout, stderr, exitCode } = library.get().raw(input, ` ${program}`, ['-c']);
  if (exitCode !== 0) refuse(stderr.split('\n')[0] || 'jq stopped with an error.');
  return stdout.split('\n').filter(Boolean).map(parseJson);
}

/** jq compiles `==` and `!=` to calls of `_equal` and `_notequal`. With these, a long integer equals its text. */
const LONG_EQUALS_TEXT = [
  `def _spelt: if type == "number" and fabs > ${Number.MAX_SAFE_INTEGER} then tojson else . end;`,
  'def _same($a; $b): $a == $b or ($a | _spelt) == ($b | _spelt);',
  'def _equal(a; b): _same(a; b); def _notequal(a; b): _same(a; b) | not;',
].join(' ');
const LONG_DIGITS = /\d{16}/;

function runOn(program: string, input: unknown): unknown[] {
  const json = toJson(input);
  if (!LONG_DIGITS.test(json)) return run(program, json);
  try {
    return run(`${LONG_EQUALS_TEXT} ${program}`, json);
  } catch (thrown) {
    // The program may use a long id as a text, as in `"/users/" + .id`.
    const withTexts = withoutExactNumbers(input);
    if (withTexts === input) throw thrown;
    return run(`${LONG_EQUALS_TEXT} ${program}`, toJson(withTexts));
  }
}

export const jq = queryIn<unknown>({
  tokens: /"(?:[^"\\]|\\.)*"|\0/g,
  fill: fillJson,
  compile: (program) => (input) => {
    const values = runOn(program, input);
    return { values, plural: values.length > 1 };
  },
  // With no input, jq compiles the program and never runs it.
  check: (program, site, offset) => site.afterLoading(library.load, offset, () => run(program, '')),
});
