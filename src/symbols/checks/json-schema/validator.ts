/** Has Ajv check and compile a bundle. */
import type { Ajv, AnySchema, ValidateFunction } from 'ajv';
import { pointerKey } from '../../../escapes.js';
import { compileScriptRegex, onDemand } from '../../../expressions/index.js';
import { IS_NULL, type Part } from './bundle.js';
import { compareExactly, withDoubles } from './numbers.js';
import { placeOf } from './resolver.js';

const draft2020 = onDemand('ajv/dist/2020.js');
const formats = onDemand('ajv-formats');

/** Ajv tells patterns apart by `toString`, and reads `code` only when it writes source files. */
const regExp = Object.assign(
  (source: string) => {
    const pattern = compileScriptRegex(source);
    return { test: (text: string) => pattern.matcher(text).find(), toString: () => source };
  },
  { code: 're2js' },
);

function createAjv({ strictSchema = false, meta = false }): Ajv {
  const ajv = new (draft2020().Ajv2020)({
    strict: false,
    strictSchema,
    meta,
    validateSchema: false,
    logger: false,
    ownProperties: true,
    code: { regExp },
  });
  formats().default(ajv);
  for (const bits of [8, 16, 32, 64]) {
    ajv.addFormat(`int${bits}`, integers(-(2 ** (bits - 1)), 2 ** (bits - 1)));
    ajv.addFormat(`uint${bits}`, integers(0, 2 ** bits));
  }
  // The library's own pattern for this format can backtrack without end.
  return ajv.addFormat('url', (text) => URL.canParse(text));
}

/** From `least`, and below `end`. */
const integers = (least: number, end: number): { type: 'number'; validate: (value: number) => boolean } => ({
  type: 'number',
  validate: (value) => Number.isInteger(value) && value >= least && value < end,
});

/** It checks schemas, and is shared because the meta-schema is slow to compile. */
let shared: Ajv | undefined;
const checker = (): Ajv => (shared ??= createAjv({ meta: true }));

/** Ajv has `id` only to refuse it. */
export const isKeyword = (key: string): boolean => key !== 'id' && checker().RULES.keywords[key] === true;

function checkForm({ source, schema }: Part): void {
  if (checker().validateSchema(withDoubles(schema) as AnySchema) === true) return;
  const { instancePath, message } = checker().errors![0]!;
  throw new Error(`${placeOf(source)}${pointerAsWritten(schema, instancePath)} ${message}`);
}

/** Leaves out the steps into what wraps a nullable schema. */
function pointerAsWritten(schema: unknown, pointer: string): string {
  let node = schema as Record<string, unknown>;
  const steps = pointer.split('/').slice(1);
  const written = steps.filter((step) => {
    const wraps = step === 'else' && node.if === IS_NULL;
    node = node[pointerKey(step)] as Record<string, unknown>;
    return !wraps;
  });
  return ['', ...written].join('/');
}

function compile(schemas: readonly unknown[], strictSchema: boolean): ValidateFunction {
  const ajv = createAjv({ strictSchema });
  compareExactly(ajv);
  return ajv.compile(withDoubles({ $ref: '#/$defs/0', $defs: { ...schemas } }) as AnySchema);
}

/** What is written in place is held to Ajv's strict rules, which refuse such slips as an unknown format. */
export function compileBundle(parts: readonly Part[]): ValidateFunction {
  parts.forEach(checkForm);
  const inPlace = ({ source }: Part): boolean => !source.resource.file;
  const schemas = parts.map(({ schema }) => schema);
  if (parts.every(inPlace)) return compile(schemas, true);
  if (parts.some(inPlace))
    compile(
      parts.map((part) => (inPlace(part) ? part.schema : true)),
      true,
    );
  return compile(schemas, false);
}
