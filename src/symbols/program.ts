/** Compiles the protocol-free part of a project, and finds every mistake that can be found without the system. */
import type { z } from 'zod';
import { EvaluationFailure, ExpressionError, type Evaluate, type Path } from '../expressions/index.js';
import { compileApart, compileBlock, type BlockSite, type NumberedBlock } from './block.js';
import { Uses, type Context } from './context.js';
import type { Query } from './query.js';
import type { Registry } from './registry.js';
import { deletes } from './reset-failure.js';
import { compileSymbol, INPUT_LIMIT, type Input, type symbolSchema } from './symbol.js';
import { AT_KEY, unknownName } from './validate.js';

const CALL_LIMIT = 32;

/** A variable with which each query starts. */
export interface Variable {
  readonly name: string;
  readonly value: Evaluate;
  readonly at: Path;
}

export interface Script {
  readonly symbols: Readonly<Record<string, z.output<typeof symbolSchema>>>;
  readonly reset?: readonly unknown[] | undefined;
  readonly finally?: readonly unknown[] | undefined;
}

export interface Program {
  readonly inputs: ReadonlyMap<string, Input & { readonly symbol: string }>;
  readonly reset: NumberedBlock;
  /** Whether the step of `reset` at this index deletes something, or checks the answer to a step that does. */
  resetDeletes(index: number): boolean;
  /** One block per step, for each runs whatever became of those before it. */
  readonly finally: readonly NumberedBlock[];
  /** What each symbol uses, and what the steps around every query use. */
  readonly uses: ReadonlyMap<string, Uses>;
  readonly commonUses: Uses;
}

/** `scratch` is a query that reaches no system. */
export async function compileProgram(
  script: Script,
  context: Context,
  registry: Registry,
  scratch: Query,
): Promise<Program> {
  // Compiling takes longer than counting, so what is surely too much is refused first.
  const surplus = Object.entries(script.symbols).filter(([, written]) => isSurelyAnInput(written))[
    INPUT_LIMIT
  ];
  if (surplus) throw tooManyInputs(surplus[0]);

  const uses = new Map(Object.keys(script.symbols).map((name) => [name, new Uses()]));
  const commonUses = new Uses();
  const within = <T>(used: Uses, compile: (site: BlockSite) => T): T =>
    recordReads(context, used, () => compile({ context, registry, uses: used }));

  const reset = within(commonUses, (site) => compileBlock(script.reset ?? [], ['reset'], site));
  const symbols = Object.entries(script.symbols).map(
    ([name, written]) =>
      [name, within(uses.get(name)!, (site) => compileSymbol(name, written, site))] as const,
  );
  const last = within(commonUses, (site) => compileApart(script.finally ?? [], ['finally'], site));
  for (const [name, symbol] of symbols) context.symbols.set(name, symbol);
  for (const work of context.pending) await work();
  checkCalls(uses);
  await context.language.prepare();
  checkVariables(context, registry);

  const inputs = new Map<string, Input & { symbol: string }>();
  for (const [symbol, compiled] of symbols) {
    const at = ['symbols', symbol];
    for (const input of evaluateAt(at, () => compiled.inputs(scratch))) {
      if (input.name === '') throw new ExpressionError('An input needs a name.', at, AT_KEY);
      if (inputs.has(input.name))
        throw new ExpressionError(`Two inputs are named "${input.name}".`, at, AT_KEY);
      if (inputs.size === INPUT_LIMIT) throw tooManyInputs(symbol);
      inputs.set(input.name, { ...input, symbol });
    }
  }
  if (inputs.size === 0)
    throw new ExpressionError('The alphabet is empty. Add a symbol that is an input.', ['symbols'], AT_KEY);
  const resetDeletes = (index: number): boolean => deletes(script.reset ?? [], index, script.symbols);
  return { inputs, reset, resetDeletes, finally: last, uses, commonUses };
}

function isSurelyAnInput(written: Script['symbols'][string]): boolean {
  return !('steps' in written) || (written.input !== false && !written.parameters && !written.each);
}

function tooManyInputs(symbol: string): ExpressionError {
  const message = `There are more inputs than the limit of ${INPUT_LIMIT}.`;
  return new ExpressionError(message, ['symbols', symbol], AT_KEY);
}

/** Notes in `uses` the variables that the expressions compiled by `compile` read. */
export function recordReads<T>({ language }: Context, uses: Uses, compile: () => T): T {
  const before = language.variablesRead.length;
  const compiled = compile();
  for (const { name } of language.variablesRead.slice(before)) uses.variables.add(name);
  return compiled;
}

/** Outside of steps no system has answered, so a value that cannot be computed is the author's mistake. */
export function evaluateAt<T>(at: Path, evaluate: () => T): T {
  try {
    return evaluate();
  } catch (thrown) {
    throw thrown instanceof EvaluationFailure
      ? new ExpressionError(`This has no value: ${thrown.message}`, at)
      : thrown;
  }
}

export function setVariables(variables: readonly Variable[], query: Query): void {
  for (const { name, value, at } of variables)
    query.setVariable(
      name,
      evaluateAt(at, () => value(query)),
    );
}

function checkCalls(uses: ReadonlyMap<string, Uses>): void {
  const heights = new Map<string, number>();
  const visit = (chain: readonly string[]): number => {
    const name = chain.at(-1)!;
    let height = heights.get(name);
    if (height !== undefined) return height;
    height = 0;
    for (const [callee, at] of uses.get(name)!.calls) {
      if (chain.includes(callee)) {
        const cycle = [...chain.slice(chain.indexOf(callee)), callee].join(' > ');
        throw new ExpressionError(`These symbols call each other without end: ${cycle}.`, at);
      }
      height = Math.max(height, chain.length > CALL_LIMIT ? Infinity : visit([...chain, callee]) + 1);
      if (height > CALL_LIMIT)
        throw new ExpressionError(`Calls nest deeper than the limit of ${CALL_LIMIT}.`, at);
    }
    heights.set(name, height);
    return height;
  };
  for (const name of uses.keys()) visit([name]);
}

function checkVariables({ language, variables, hasCode }: Context, registry: Registry): void {
  const fields = registry.endpoints.flatMap(({ driver }) => driver.fields ?? []);
  language.declareFields(fields);
  if (hasCode) return;
  const known = new Set([...variables, ...language.variablesCaptured, ...fields]);
  const read = language.variablesRead.find(({ name }) => !known.has(name));
  if (read)
    throw new ExpressionError(
      unknownName('variable', read.name, known) + (read.hint ?? ''),
      read.path,
      read.offset,
    );
}
