/** Reads what ALEX exports: a project, symbol groups, a list of symbols, or one symbol. */
import { z } from 'zod';
import { ALEX_LISTS, isOldAlexSymbol, OLD_ALEX_EXPORT } from '../../formats/alex-export.js';
import type { Path } from '../../formats/json/document.js';
import { isMapping } from '../../symbols/schemas.js';
import { list, parserOf, readJson } from '../parse.js';

const MEGABYTE_LIMIT = 16;
const optionalText = z
  .string()
  .nullish()
  .transform((text) => (text?.trim() ? text : undefined));
const flag = z.boolean().nullish();
const named = z.object({ name: z.string() });
const parameter = named.extend({ parameterType: z.string().nullish() });

const use = z.object({
  symbol: z
    .union([
      z.number().transform((id) => ({ id, name: undefined })),
      z.object({ id: z.number().nullish(), name: optionalText }),
    ])
    .nullish(),
  symbolFromName: optionalText,
  alias: optionalText,
  parameterValues: list(z.object({ parameter, value: z.string().nullish() })),
  outputMappings: list(z.object({ parameter, name: z.string() })),
});

const step = z
  .object({
    disabled: flag,
    negated: flag,
    ignoreFailure: flag,
    errorOutput: optionalText,
    position: z.number().nullish(),
    action: z.looseObject({ type: z.string() }).nullish(),
    pSymbol: use.nullish(),
  })
  .refine(({ action, pSymbol }) => action ?? pSymbol, 'a step needs an "action" or a "pSymbol"');

const symbol = z.object({
  id: z.number().nullish(),
  name: z.string().min(1),
  description: optionalText,
  expectedResult: optionalText,
  successOutput: optionalText,
  hidden: flag,
  inputs: list(parameter),
  outputs: list(parameter),
  steps: z.array(step).transform((steps) => steps.toSorted((a, b) => (a.position ?? 0) - (b.position ?? 0))),
});

const environment = named.extend({
  default: flag,
  urls: list(named.extend({ url: z.string(), default: flag })),
  variables: list(named.extend({ value: z.string() })),
});

const number = z.number().nullish();

const setup = z.object({
  name: optionalText,
  algorithm: named.nullish(),
  environments: list(named),
  symbols: list(use),
  preSymbol: use.nullish(),
  postSymbol: use.nullish(),
  equivalenceOracle: z
    .object({
      type: z.string(),
      minLength: number,
      maxLength: number,
      maxNoOfTests: number,
      seed: number,
      maxDepth: number,
    })
    .nullish(),
  webDriver: z
    .object({ width: number, height: number, implicitlyWait: number, browser: optionalText })
    .nullish(),
});

const rest = z.object({
  project: z.object({ environments: list(environment) }).nullish(),
  learnerSetups: list(setup),
  tests: list(named),
  formulaSuites: list(named),
  testExecutionConfigs: list(z.object({ name: optionalText })),
});

export type AlexSymbol = z.output<typeof symbol>;
export type AlexStep = z.output<typeof step>;
/** A symbol with values for its parameters. */
export type AlexUse = z.output<typeof use>;
export type AlexSetup = z.output<typeof setup>;
export type AlexEnvironment = z.output<typeof environment>;
export type AlexExport = z.output<typeof rest> & { readonly symbols: readonly AlexSymbol[] };

export async function readExport(file: string): Promise<AlexExport> {
  const document = await readJson(file, MEGABYTE_LIMIT);
  const parse = parserOf(document, 'as ALEX exports it');
  // The depth is that of the JSON, which has a limit.
  const symbolsIn = (value: unknown, at: Path): AlexSymbol[] => {
    if (Array.isArray(value)) return value.flatMap((item, index) => symbolsIn(item, [...at, index]));
    if (!isMapping(value)) return [];
    if (isOldAlexSymbol(value)) document.fail([...at, 'actions'], OLD_ALEX_EXPORT);
    if (at.at(-2) === 'symbols' || 'steps' in value) return [parse(symbol, value, at)];
    return ALEX_LISTS.flatMap((key) => symbolsIn(value[key], [...at, key]));
  };
  const symbols = symbolsIn(document.value, []);
  if (symbols.length === 0)
    document.fail([], 'This holds no symbols. Export a project or its symbols from ALEX, as JSON.');
  return { ...parse(rest, isMapping(document.value) ? document.value : {}, []), symbols };
}
