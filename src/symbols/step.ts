/** One step: its action key picks who runs it, and the flags beside that key say what its outcome means. */
import { z } from 'zod';
import { EvaluationFailure, ExpressionError, toText, type Path } from '../expressions/index.js';
import type { Compiler, Run } from './action.js';
import type { Context } from './context.js';
import { isFailure, type Outcome } from './outcome.js';
import { whenArrived } from './pending.js';
import { placed } from './placed.js';
import type { Query } from './query.js';
import type { Provider, Registry } from './registry.js';
import { isMapping, text } from './schemas.js';
import { systemError } from './system-error.js';
import { AT_KEY, unknownName, validate } from './validate.js';

export const flagsSchema = z.object({
  endpoint: text.optional().describe('The endpoint to use, where several have this action.'),
  negated: z.boolean().optional().describe('Swaps pass and fail.'),
  ignoreFailure: z.boolean().optional().describe('Goes on after a failure. Applies after `negated`.'),
  disabled: z.boolean().optional().describe('Skips the step.'),
  errorOutput: text.optional().describe('Makes the output `Failed (text)` if this step fails.'),
});

/** A step written in code. It fails by returning `false` or `{ failure: reason }`. */
export type StepFunction = (query: Query) => Outcome | boolean | Promise<Outcome | boolean>;

export interface CompiledStep {
  /** For the trace. */
  readonly title: string;
  readonly run: (query: Query) => Promise<Outcome>;
}

export interface StepSite {
  readonly at: Path;
  readonly context: Context;
  readonly registry: Registry;
  compiler(args: unknown, at: Path): Compiler;
}

/** Nothing for a disabled step. */
export function compileStep(written: unknown, site: StepSite): CompiledStep | undefined {
  const { at, context } = site;
  if (typeof written === 'function') {
    context.hasCode = true;
    return {
      title: written.name || 'function',
      run: guard(runFunction(written as StepFunction), 'The step', site),
    };
  }
  const step = typeof written === 'string' ? { [written]: null } : written;
  if (!isMapping(step)) throw new ExpressionError('A step must be a mapping with one action key.', at);
  const key = actionKey(step, site);
  const flags = validate(flagsSchema, step, at);
  if (flags.disabled) return undefined;
  const act = compileAction(key, step[key], flags.endpoint, site);
  const title = typeof step[key] === 'object' ? key : `${key}: ${toText(step[key])}`;
  const { negated, ignoreFailure, errorOutput } = flags;
  if (!negated && !ignoreFailure && errorOutput === undefined) return { title, run: act };
  const output =
    errorOutput === undefined ? undefined : context.language.template(errorOutput, [...at, 'errorOutput']);
  const run = async (query: Query): Promise<Outcome> => {
    let outcome = await act(query);
    if (negated && isFailure(outcome)) return undefined;
    if (negated) outcome ??= { failure: 'the step passed, and is negated' };
    if (!isFailure(outcome)) return outcome;
    if (ignoreFailure) return query.trace('failure', `${outcome.failure} (ignored)`);
    if (!output) return outcome;
    return { failure: outcome.failure, output: await whenArrived(query, () => output.output(query)) };
  };
  return { title, run };
}

/** Adapts the user's code, whose return value may be anything. */
export function runFunction(code: StepFunction): (query: Query) => Promise<Outcome> {
  return async (query) => {
    const result: unknown = await code(query);
    if (result === false) return { failure: 'the function returned false' };
    return isMapping(result) && typeof result.failure === 'string' ? { failure: result.failure } : undefined;
  };
}

function actionKey(step: Record<string, unknown>, { at, registry }: StepSite): string {
  const flags = Object.keys(flagsSchema.shape);
  const keys = Object.keys(step).filter((key) => !flags.includes(key));
  const unknown = keys.find((key) => registry.providers(key).length === 0);
  if (unknown !== undefined) {
    const message = unknownName(keys.length > 1 ? 'key' : 'action', unknown, [...registry.keys(), ...flags]);
    const hint =
      registry.endpoints.length === 0
        ? ' The project has no "endpoints", which bring the actions of a protocol.'
        : message.endsWith('?')
          ? ''
          : ' A step has one action, of the language or of an endpoint, and flags.';
    throw new ExpressionError(message + hint, [...at, unknown], AT_KEY);
  }
  if (keys.length === 1) return keys[0]!;
  if (keys.length === 0)
    throw new ExpressionError('This step has no action. Flags go beside one, with no "-" of their own.', at);
  const message = `A step has one action, but this has "${keys[0]}" and "${keys[1]}". Start the second with "- ".`;
  throw new ExpressionError(message, [...at, keys[1]!], AT_KEY);
}

function compileAction(
  key: string,
  written: unknown,
  beside: string | undefined,
  site: StepSite,
): CompiledStep['run'] {
  const { registry, context } = site;
  const at = [...site.at, key];
  const served = registry.providers(key).filter(({ endpoint }) => endpoint);
  let [args, name, nameAt] = [written ?? {}, beside, [...site.at, 'endpoint']];
  if (served.length > 0 && isMapping(args) && Object.hasOwn(args, 'endpoint')) {
    const { endpoint, ...rest } = args;
    nameAt = [...at, 'endpoint'];
    [args, name] = [rest, validate(text, endpoint, nameAt)];
  }
  const bind = ({ action, endpoint }: Provider): CompiledStep['run'] => {
    const compiler = { ...site.compiler(args, at), settings: endpoint?.settings };
    const run = action.compile(validate(action.schema, args, at), compiler) as Run<unknown>;
    if (!endpoint) return guard((query) => run(query, undefined), `The action "${key}"`, site);
    const connect = (query: Query): unknown => query.runtime.connections.get(endpoint.name);
    return guard((query) => run(query, connect(query)), `The endpoint "${endpoint.name}"`, site);
  };
  if (name === undefined) return bind(registry.implied(key, args, at));
  const chosen = context.language.template(name, nameAt);
  if (chosen.constant !== undefined || served.length === 0)
    return bind(registry.named(key, chosen.constant ?? name, nameAt));
  // The endpoint is computed, so the step is compiled for each one that could be meant.
  const fitting = served.filter(({ action }) => action.schema.safeParse(args).success);
  const runs = new Map((fitting.length > 0 ? fitting : served).map((one) => [one.endpoint!.name, bind(one)]));
  const dispatch = (query: Query): Promise<Outcome> => {
    const endpoint = chosen.text(query);
    const run = runs.get(endpoint);
    if (!run) throw new ExpressionError(unknownName('endpoint', endpoint, runs.keys()), nameAt);
    return run(query);
  };
  return guard(dispatch, 'The step', site);
}

/** Sorts what `run` throws: data that lacks what an expression asks for is a failure, and the rest are errors. */
function guard(
  run: (query: Query) => Outcome | Promise<Outcome>,
  subject: string,
  site: StepSite,
): CompiledStep['run'] {
  const { at, context } = site;
  return async (query) => {
    try {
      return await whenArrived(query, () => run(query));
    } catch (thrown) {
      query.signal.throwIfAborted();
      if (thrown instanceof EvaluationFailure) return { failure: thrown.message };
      throw placed(systemError(thrown, subject), context.locate, at);
    }
  };
}
