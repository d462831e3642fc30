/** The check `jsonSchema`. */
import type { ValidateFunction } from 'ajv';
import { messageOf, StateglassError } from '../../../errors.js';
import { EvaluationFailure, jsonBody } from '../../../expressions/index.js';
import { reject, type CheckContext, type Test } from '../check.js';
import { bundle } from './bundle.js';
import { DEFAULT_DIALECT, namedDialect, type Schema } from './dialects.js';
import { readSchemaFile } from './files.js';
import { isValid } from './numbers.js';
import { Resolver, type Target } from './resolver.js';
import { compileBundle, isKeyword } from './validator.js';

/** A `#` ends the name of a file only after its extension, for a folder may be called `C#`. */
const WITH_FRAGMENT = /^(.*?\.\w+)(#.*)$/;

function startOf(given: string | Schema, resolver: Resolver): Target {
  if (typeof given !== 'string')
    return resolver.resolve('#', resolver.add(given, '', namedDialect(given.$schema) ?? DEFAULT_DIALECT));
  const [, file = given, fragment = '#'] = WITH_FRAGMENT.exec(given) ?? [];
  return resolver.resolve(fragment, resolver.open(file));
}

/** A loop of references that never goes into the value overflows the stack, at load or on the first such value. */
function rejectSchema(thrown: unknown, context: CheckContext): never {
  if (thrown instanceof StateglassError) throw thrown;
  const cause = thrown instanceof RangeError ? 'its references go round without end' : messageOf(thrown);
  return reject(`Bad JSON Schema: ${cause}${/[.?]$/.test(cause) ? '' : '.'}`, context);
}

function compileSchema(given: string | Schema, context: CheckContext): ValidateFunction {
  const resolver = new Resolver((file) => readSchemaFile(file, context));
  try {
    return compileBundle(bundle(startOf(given, resolver), resolver, isKeyword));
  } catch (thrown) {
    return rejectSchema(thrown, context);
  }
}

export function jsonSchemaTest(schema: string | Schema, context: CheckContext): Test {
  const validate = compileSchema(schema, context);
  return (scope) => {
    const body = jsonBody(scope);
    try {
      if (isValid(validate, body)) return undefined;
    } catch (thrown) {
      if (thrown instanceof EvaluationFailure) throw thrown;
      rejectSchema(thrown, context);
    }
    const { instancePath, message: fault, params } = validate.errors!.at(-1)!;
    const { additionalProperty: key } = params as { additionalProperty?: string };
    return `body${instancePath.replaceAll('/', '.')}: ${fault}${key === undefined ? '' : ` (${key})`}`;
  };
}
