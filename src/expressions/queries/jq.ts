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

export const jq = queryIn<unknown>({
  tokens: /"(?:[^"\\]|\\.)*"|\0/g,
  fill: fillJson,
  compile: (program) => (input) => {
    const values = run(program, toJson(input));
    return { values, plural: values.length > 1 };
  },
  // With no input, jq compiles the program and never runs it.
  check: (program, site, offset) => site.afterLoading(library.load, offset, () => run(program, '')),
});
