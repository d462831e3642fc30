/** Lists of steps: their order, their numbers, and the labels that a `goto` can reach. */
import { ExpressionError, toText, type Path } from '../expressions/index.js';
import type { Compiler } from './action.js';
import { createCompiler, find } from './compiler.js';
import type { Context, Uses } from './context.js';
import { isFailure, type Failure, type Jump } from './outcome.js';
import type { Query } from './query.js';
import type { Registry } from './registry.js';
import { isMapping } from './schemas.js';
import { compileStep } from './step.js';

const NESTING_LIMIT = 24;

/** A failure, with the number of the step in this list: from 1, disabled steps counted. */
export type NumberedBlock = (
  query: Query,
) => Promise<(Failure & { readonly step: number }) | Jump | undefined>;

export interface BlockSite {
  readonly context: Context;
  readonly registry: Registry;
  readonly uses: Uses;
  readonly labels?: ReadonlySet<string>;
  readonly nesting?: number;
}

export function compileBlock(
  list: readonly unknown[],
  at: Path,
  site: BlockSite,
  offset: number = 0,
): NumberedBlock {
  const { context, registry, uses, nesting = 0 } = site;
  if (nesting > NESTING_LIMIT)
    throw new ExpressionError(`Steps nest deeper than the limit of ${NESTING_LIMIT}.`, at);
  const targets = labelsOf(list, at);
  const labels = new Set([...(site.labels ?? []), ...targets.keys()]);
  const compiler = (args: unknown, argsAt: Path): Compiler =>
    createCompiler(args, argsAt, {
      context,
      uses,
      labels,
      steps: (inner, options) =>
        compileBlock(inner, find(inner, args, argsAt) ?? argsAt, {
          ...site,
          labels: options?.detached ? undefined : labels,
          nesting: nesting + 1,
        }),
      branches: (inner) => compileApart(inner, argsAt, { context, registry, uses, nesting: nesting + 1 }),
    });
  const steps = list.map((step, index) =>
    compileStep(step, { at: [...at, offset + index], context, registry, compiler }),
  );
  const leftToReceive = list.map((_, index) => isLeftToReceive(list, index));

  return async (query) => {
    query.spend();
    query.depth++;
    try {
      for (let index = 0; index < steps.length; index++) {
        const step = steps[index];
        if (!step) continue;
        query.trace('step', () => `${offset + index + 1}. ${step.title}`);
        const { message } = query;
        const outcome = await step.run(query);
        query.spend();
        if (isFailure(outcome) && outcome.isUnsent && leftToReceive[index]) {
          query.trace('failure', `${outcome.failure} (left to "receive")`);
          query.message = message;
          continue;
        }
        if (isFailure(outcome)) return { ...outcome, step: offset + index + 1 };
        if (!outcome) continue;
        if (!targets.has(outcome.jump)) return outcome;
        index = targets.get(outcome.jump)!;
      }
      return undefined;
    } finally {
      query.depth--;
    }
  };
}

/** Each step as a block of its own, with the number that it has in the list. */
export function compileApart(list: readonly unknown[], at: Path, site: BlockSite): NumberedBlock[] {
  return list.map((step, index) => compileBlock([step], at, site, index));
}

/**
 * Whether the step at `index` is a `send` whose next `receive` says what to make of a failure. On a closed connection such
 * a `send` passes, as it does until the closing is noticed, so the output is the same whichever step notices.
 */
function isLeftToReceive(list: readonly unknown[], index: number): boolean {
  const send = list[index];
  if (!isMapping(send) || !('send' in send)) return false;
  const endpointOf = (step: Record<string, unknown>, args: unknown): unknown =>
    isMapping(args) && 'endpoint' in args ? args.endpoint : step.endpoint;
  const receive = list
    .slice(index + 1)
    .map((step) => (step === 'receive' ? { receive: null } : step))
    .filter(isMapping)
    .find(
      (step) =>
        'receive' in step && !step.disabled && endpointOf(step, step.receive) === endpointOf(send, send.send),
    );
  return receive?.errorOutput !== undefined || receive?.ignoreFailure === true;
}

function labelsOf(list: readonly unknown[], at: Path): Map<string, number> {
  const labels = new Map<string, number>();
  list.forEach((step, index) => {
    if (!isMapping(step) || step.label === undefined || step.disabled) return;
    const label = toText(step.label);
    if (labels.has(label))
      throw new ExpressionError(`The label "${label}" is used twice.`, [...at, index, 'label']);
    labels.set(label, index);
  });
  return labels;
}
