import { isDeepStrictEqual } from 'node:util';
import { messageOf } from '../errors.js';
import { ExpressionError, type Path } from '../expressions/index.js';
import type { Compiler } from './action.js';
import { compileChecks } from './checks/index.js';
import { declareVariable } from './context.js';
import { compileUrl } from './url.js';

/** The compiler for the arguments `written` at `at`. */
export function createCompiler(
  written: unknown,
  at: Path,
  around: Pick<Compiler, 'context' | 'uses' | 'labels' | 'steps' | 'branches'>,
): Compiler {
  const { context, uses } = around;
  const { language } = context;
  const pathOf = (part: unknown): Path => find(part, written, at) ?? at;
  const mistake = (message: string, part?: unknown): Error => new ExpressionError(message, pathOf(part));
  const readFile = (path: string): string => {
    try {
      const text = context.readFile(path);
      uses.files.push(text);
      return text;
    } catch (error) {
      throw mistake(messageOf(error), path);
    }
  };
  return {
    ...around,
    pathOf,
    mistake,
    readFile,
    template: (source) => language.template(source, pathOf(source)),
    text(source) {
      const template = language.template(source, pathOf(source));
      return (scope) => template.text(scope);
    },
    value: (source) => language.value(source, pathOf(source)),
    condition: (source) => language.condition(source, pathOf(source)),
    url: (source) => compileUrl(language.template(source, pathOf(source))),
    pattern: (expected) => language.pattern(expected, pathOf(expected)),
    checks: (checks) => compileChecks(checks, { language, at: pathOf(checks), readFile }),
    sets: (variable) => declareVariable(context, variable, pathOf(variable)),
    later: (work) => void context.pending.push(work),
  };
}

/** The shortest path to a value that equals `part`. Parsing copies values, so identity would not find it. */
export function find(part: unknown, root: unknown, at: Path): Path | undefined {
  if (part === undefined) return undefined;
  const queue: [unknown, Path][] = [[root, at]];
  for (const [value, path] of queue) {
    if (isDeepStrictEqual(value, part)) return path;
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) continue;
    for (const [key, item] of Object.entries(value)) {
      queue.push([item, [...path, Array.isArray(value) ? Number(key) : key]]);
    }
  }
  return undefined;
}
