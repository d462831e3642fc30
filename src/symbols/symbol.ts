/** A symbol: steps with a name, which the learner gives as an input or another symbol calls. */
import { z } from 'zod';
import {
  EvaluationFailure,
  ExpressionError,
  lastMessage,
  toText,
  type Evaluate,
  type Path,
} from '../expressions/index.js';
import { autoOutput } from './auto-output.js';
import { compileBlock, type BlockSite, type NumberedBlock } from './block.js';
import { declareVariable, type Callee } from './context.js';
import { isFailure } from './outcome.js';
import { whenArrived } from './pending.js';
import type { Query } from './query.js';
import { dictionary, steps, text } from './schemas.js';
import { AT_KEY } from './validate.js';

/** How many inputs a project may have, `each` expanded. */
export const INPUT_LIMIT = 10_000;

const shape = {
  steps,
  description: text.optional(),
  output: text
    .optional()
    .describe(
      'The whole output when all steps pass. `auto` gives the status and the stable shape of the body.',
    ),
  successOutput: text.optional().describe('Makes the output `Ok (text)` when all steps pass.'),
  parameters: z
    .union([z.array(text), dictionary(z.unknown())])
    .optional()
    .describe('Names that a `call` must give, or a mapping from names to defaults.'),
  returns: z.unknown().optional().describe('The result that a `call` takes with `as`.'),
  each: dictionary(z.union([z.array(z.unknown()).min(1), z.string()]))
    .optional()
    .describe('Makes one input for each value of a parameter.'),
  name: text.optional().describe('With `each`: the name of each input, such as `add_${item}`.'),
  input: z.boolean().optional().describe('`false` keeps the symbol out of the alphabet, for calls alone.'),
};

const longForm = z.strictObject(shape, {
  error: ({ code, input }) =>
    code === 'unrecognized_keys' && !('steps' in (input as object))
      ? 'A symbol is a list of steps, each after a "- ", or a mapping with the key "steps".'
      : undefined,
});

export const symbolSchema = z.union([steps, longForm]);

type Args = Readonly<Record<string, unknown>>;

/** An input of the alphabet. */
export interface Input {
  readonly name: string;
  readonly args: Args;
  /** Gives the output. */
  readonly run: (query: Query) => Promise<string>;
}

export interface CompiledSymbol extends Callee {
  /** `scratch` is a query that reaches no system, to evaluate names in. */
  inputs(scratch: Query): Input[];
}

export function compileSymbol(
  name: string,
  written: z.output<typeof symbolSchema>,
  site: BlockSite,
): CompiledSymbol {
  const { language } = site.context;
  const at = ['symbols', name];
  const spec = 'steps' in written ? written : { steps: written };
  if (spec.output !== undefined && spec.successOutput !== undefined) {
    throw new ExpressionError(
      'Give "output" or "successOutput", not both.',
      [...at, 'successOutput'],
      AT_KEY,
    );
  }
  const defaults = new Map<string, Evaluate | undefined>(
    Object.keys(spec.each ?? {}).map((key) => [key, undefined]),
  );
  const declared = Array.isArray(spec.parameters)
    ? spec.parameters.map((key) => [key, null] as const)
    : Object.entries(spec.parameters ?? {});
  for (const [key, value] of declared)
    defaults.set(key, value === null ? undefined : language.value(value, [...at, 'parameters', key]));
  for (const key of defaults.keys()) declareVariable(site.context, key, at);

  const block = compileBlock(spec.steps, spec === written ? [...at, 'steps'] : at, site);
  const outputKey = spec.output === undefined ? 'successOutput' : 'output';
  const output =
    spec[outputKey] === undefined ? undefined : language.template(spec[outputKey], [...at, outputKey]);
  const result = spec.returns === undefined ? undefined : language.value(spec.returns, [...at, 'returns']);
  const naming = spec.name === undefined ? undefined : language.template(spec.name, [...at, 'name']);
  const each = Object.entries(spec.each ?? {}).map(
    ([key, list]) => [key, language.value(list, [...at, 'each', key])] as const,
  );

  /** Runs the steps and then `finish` with the parameters in view, and with none of the caller's. */
  const enter = async <T>(
    query: Query,
    args: Args,
    finish: (outcome: Awaited<ReturnType<NumberedBlock>>) => T,
  ): Promise<T> => {
    const outer = query.locals;
    query.locals = outer.clear();
    try {
      for (const [key, fallback] of defaults)
        query.setLocal(key, Object.hasOwn(args, key) ? args[key] : fallback!(query));
      const outcome = await block(query);
      return await whenArrived(query, () => finish(outcome));
    } finally {
      query.locals = outer;
    }
  };

  const answer = (query: Query, args: Args): Promise<string> => {
    const earlier = query.message;
    return enter(query, args, (outcome) => {
      const { mask } = query.runtime.secrets;
      if (isFailure(outcome)) {
        query.trace('failure', outcome.failure);
        return `Failed (${outcome.output === undefined ? outcome.step : mask(outcome.output)})`;
      }
      if (!output) return 'Ok';
      if (spec.output === 'auto')
        return query.message === earlier ? 'Ok' : mask(autoOutput(lastMessage(query), mask));
      return outputKey === 'output' ? mask(output.output(query)) : `Ok (${mask(output.output(query))})`;
    }).catch((thrown: unknown) => {
      if (!(thrown instanceof EvaluationFailure)) throw thrown;
      throw new ExpressionError(`A default has no value: ${thrown.message}`, [...at, 'parameters']);
    });
  };

  return {
    parameters: new Map([...defaults].map(([key, fallback]) => [key, !fallback])),
    hasResult: result !== undefined,
    call: (query, args, take) => enter(query, args, (outcome) => outcome ?? take(result?.(query))),
    inputs(scratch) {
      const open = [...defaults].find(
        ([key, fallback]) => !fallback && !each.some(([given]) => given === key),
      );
      if (open && (spec.input || each.length > 0) && spec.input !== false) {
        throw new ExpressionError(`The parameter "${open[0]}" needs a default, or values under "each".`, [
          ...at,
          'parameters',
        ]);
      }
      if (open || spec.input === false) return [];
      return combinations(
        each.map(([key, list]) => [key, list(scratch)]),
        at,
      ).map((args) => {
        const named = scratch.fork(scratch.signal);
        for (const [key, value] of Object.entries(args)) named.setLocal(key, value);
        const suffix = Object.values(args).map((value) => `_${toText(value)}`);
        const input = scratch.runtime.secrets.mask(naming?.text(named) ?? suffix.join(''));
        return { name: naming ? input : name + input, args, run: (query) => answer(query, args) };
      });
    },
  };
}

function combinations(given: readonly [string, unknown][], at: Path): Args[] {
  const lists = given.map(([key, values]): [string, unknown[]] => {
    if (Array.isArray(values)) return [key, values];
    throw new ExpressionError(`"${key}" must be a list, or an expression that gives one.`, [
      ...at,
      'each',
      key,
    ]);
  });
  if (lists.reduce((count, [, values]) => count * values.length, 1) > INPUT_LIMIT) {
    throw new ExpressionError(`This makes more inputs than the limit of ${INPUT_LIMIT}.`, [...at, 'each']);
  }
  return lists.reduce<Args[]>(
    (partial, [key, values]) => partial.flatMap((args) => values.map((value) => ({ ...args, [key]: value }))),
    [{}],
  );
}
