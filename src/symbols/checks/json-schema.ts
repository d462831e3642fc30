import { posix } from 'node:path';
import type { AnySchemaObject, Ajv, Options, ValidateFunction } from 'ajv';
import { parse } from 'yaml';
import { messageOf, StateglassError } from '../../errors.js';
import { compileScriptRegex, jsonBody, lastMessage, onDemand, textOf } from '../../expressions/index.js';
import { isMapping } from '../schemas.js';
import { reject, type CheckContext, type Test } from './check.js';

const draft7 = onDemand('ajv');
const draft2019 = onDemand('ajv/dist/2019.js');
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

function createAjv(draft: string, strict: boolean): Ajv {
  const options: Options = {
    strict: false,
    strictSchema: strict,
    logger: false,
    ownProperties: true,
    addUsedSchema: false,
    code: { regExp },
  };
  const ajv = /draft-0\d/.test(draft)
    ? new (draft7().Ajv)(options)
    : draft.includes('2019-09')
      ? new (draft2019().Ajv2019)(options)
      : new (draft2020().Ajv2020)(options);
  formats().default(ajv);
  // The library's own pattern for this format can backtrack without end.
  return ajv.addFormat('url', (text) => URL.canParse(text));
}

function readSchema(file: string, readFile: CheckContext['readFile']): AnySchemaObject {
  const schema: unknown = parse(readFile(file), { logLevel: 'error' });
  if (!isMapping(schema)) throw new Error(`${file} does not hold an object`);
  return schema;
}

/** Drafts 4 and 6 are read as draft 7. With `$async`, Ajv would give a promise, which is always truthy. */
const withoutDraft = (schema: AnySchemaObject): AnySchemaObject => ({
  ...schema,
  $schema: undefined,
  $async: undefined,
});

/** A schema that is written in place may have no unknown keyword, for that is a slip. A file may have its own. */
function compileSchema(
  given: string | AnySchemaObject,
  readFile: CheckContext['readFile'],
): ValidateFunction {
  const inPlace = typeof given !== 'string';
  const schema = inPlace ? given : readSchema(given, readFile);
  const ajv = createAjv(String(schema.$schema), inPlace);
  const root = withoutDraft(schema);
  const base = posix.dirname(String(schema.$id ?? ''));
  const added = new Set<string>();
  for (;;) {
    try {
      return ajv.compile(root);
    } catch (thrown) {
      const { missingSchema: missing } = thrown as { missingSchema?: string };
      if (!missing || added.has(missing)) throw thrown;
      const relative = missing.startsWith(`${base}/`) ? missing.slice(base.length + 1) : missing;
      if (URL.canParse(relative))
        throw new Error(`${missing} is not a file. Keep a copy beside the schema`, { cause: thrown });
      added.add(missing);
      const file = posix.join(inPlace ? '.' : posix.dirname(given), decodeURI(relative));
      ajv.addSchema(withoutDraft(readSchema(file, readFile)), missing);
    }
  }
}

export function jsonSchemaTest(schema: string | AnySchemaObject, context: CheckContext): Test {
  let validate: ValidateFunction;
  try {
    validate = compileSchema(schema, context.readFile);
  } catch (thrown) {
    if (thrown instanceof StateglassError) throw thrown;
    reject(`Bad JSON Schema: ${messageOf(thrown).replace(/\.$/, '')}.`, context);
  }
  return (scope) => {
    const json = jsonBody(scope);
    const message = lastMessage(scope);
    // Read afresh, a long integer is a number, as the schema expects.
    if (validate(message.body === undefined ? JSON.parse(textOf(message).trim()) : json)) return undefined;
    const { instancePath, message: fault, params } = validate.errors!.at(-1)!;
    const { additionalProperty: key } = params as { additionalProperty?: string };
    return `body${instancePath.replaceAll('/', '.')}: ${fault}${key === undefined ? '' : ` (${key})`}`;
  };
}
