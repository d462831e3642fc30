import { ExpressionError } from '../expressions/index.js';
import { declareVariable, Uses, type Context } from '../symbols/context.js';
import { recordReads, type Variable } from '../symbols/program.js';
import type { Written } from './environment.js';

export interface ProjectVariable extends Variable {
  readonly source: unknown;
  readonly uses: Uses;
}

/** The variables that start each query, each after those that it reads. `fixed` ones are data, never evaluated. */
export function compileVariables(
  written: ReadonlyMap<string, Written<unknown>>,
  fixed: Readonly<Record<string, unknown>>,
  context: Context,
): ProjectVariable[] {
  const waiting = new Map<string, ProjectVariable>();
  for (const [name, source] of Object.entries(fixed)) {
    waiting.set(name, { name, source, at: ['variables', name], uses: new Uses(), value: () => source });
  }
  for (const [name, { value: source, at }] of written) {
    if (Object.hasOwn(fixed, name)) continue;
    const uses = new Uses();
    waiting.set(name, {
      name,
      source,
      at,
      uses,
      value: recordReads(context, uses, () => context.language.value(source, at)),
    });
  }
  const ordered: ProjectVariable[] = [];
  for (const first of waiting.values()) {
    const chain = new Set([first]);
    for (const stack = [first]; stack.length > 0;) {
      const variable = stack.at(-1)!;
      const needed = [...variable.uses.variables].map((name) => waiting.get(name)).find(Boolean);
      if (needed && chain.has(needed)) {
        throw new ExpressionError(`The variable "${needed.name}" is needed to compute itself.`, variable.at);
      }
      if (needed) {
        chain.add(needed);
        stack.push(needed);
        continue;
      }
      waiting.delete(variable.name);
      declareVariable(context, variable.name, variable.at);
      ordered.push(stack.pop()!);
    }
  }
  return ordered;
}
