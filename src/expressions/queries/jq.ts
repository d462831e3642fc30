import { isExact, withoutExactNumbers } from '../exact-number.js';
import { parseJson } from '../json.js';
import { awaited } from '../libraries.js';
import { refuse, toJson } from '../values.js';
import { fillJson, queryIn } from './query.js';

const TOKENS = /"(?:[^"\\]|\\.)*"|\0/g;

const library = awaited(async () => (await import('jq-wasm')).loadJq());

function run(program: string, input: string): unknown[] {
  // The space keeps a program such as `-.a` from being taken for an option.
  const { stdout, stderr, exitCode } = library.get().raw(input, ` ${program}`, ['-c']);
  if (exitCode !== 0) refuse(stderr.split('\n')[0] || 'jq stopped with an error.');
  return stdout.split('\n').filter(Boolean).map(parseJson);
}

/** Whether a string literal of the program spells a long integer, as in `select(.id == "9007199254740993")`. */
function quotesLongInteger(program: string): boolean {
  return (program.match(TOKENS) ?? []).map(parseJson).some((text) => {
    return typeof text === 'string' && /^-?\d+$/.test(text) && isExact(parseJson(text));
  });
}

export const jq = queryIn<unknown>({
  tokens: TOKENS,
  fill: fillJson,
  compile(program) {
    // jq's `==` cannot be taught that a long id equals its text, so such a program is given the ids as texts.
    const wantsTexts = quotesLongInteger(program);
    return (input) => {
      const values = run(program, toJson(wantsTexts ? withoutExactNumbers(input) : input));
      return { values, plural: values.length > 1 };
    };
  },
  // With no input, jq compiles the program and never runs it.
  check: (program, site, offset) => site.afterLoading(library.load, offset, () => run(program, '')),
});
