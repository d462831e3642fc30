/**
 * The JSON Schema of project files, made from the schemas that check them. It serves editors, and so never refuses
 * what loading accepts: a step may have a key that it does not know, since modules add actions.
 */
import { z } from 'zod';
import type { Action } from '../symbols/action.js';
import { coreActions } from '../symbols/actions/index.js';
import { isMapping } from '../symbols/schemas.js';
import { flagsSchema } from '../symbols/step.js';
import { drivers } from './drivers.js';
import { mapperSchema } from './mapper/schema.js';
import { endpointShape, projectSchema } from './schema.js';

type Json = Record<string, unknown>;

const EXPRESSION = { type: 'string', pattern: '\\$\\{|\\{\\{' };

export async function projectJsonSchema(): Promise<Json> {
  const loaded = await Promise.all(
    Object.entries(drivers).map(async ([name, { schemes, load }]) => ({
      name,
      schemes,
      driver: await load(),
    })),
  );
  const definitions: Json = {};
  const convert = (schema: z.ZodType): Json => {
    const { definitions: shared, ...json } = z.toJSONSchema(schema, {
      io: 'input',
      target: 'draft-7',
      unrepresentable: 'any',
    });
    Object.assign(definitions, shared);
    delete json.$schema;
    return json;
  };

  const forms = new Map<string, Map<string, Json>>();
  const addActions = (actions: Readonly<Record<string, Action>>, adapt: (json: Json) => Json): void => {
    for (const [key, { schema }] of Object.entries(actions)) {
      const json = adapt(convert(schema));
      const form = schema.safeParse({}).success
        ? { description: json.description, anyOf: [{ type: 'null' }, json] }
        : json;
      forms.set(key, (forms.get(key) ?? new Map<string, Json>()).set(JSON.stringify(form), form));
    }
  };
  addActions(coreActions, (json) => json);
  for (const { driver } of loaded) addActions(driver.actions, withEndpoint);
  const actions = [...forms].map(
    ([key, all]) => [key, all.size === 1 ? [...all.values()][0] : { anyOf: [...all.values()] }] as const,
  );

  const address = convert(z.looseObject(endpointShape));
  const settings = loaded.map(({ name, schemes, driver }) => {
    const json = convert(driver.settings);
    const own = Object.entries(json.properties as Record<string, Json>).map(
      ([key, setting]) => [key, { description: setting.description, anyOf: [setting, EXPRESSION] }] as const,
    );
    const named = { required: ['driver'], properties: { driver: { const: name } } };
    const url = { type: 'string', pattern: `^(${schemes.join('|').replaceAll('+', '\\+')}):` };
    const implied = { not: { required: ['driver'] }, properties: { url } };
    return {
      if: { anyOf: schemes.length > 0 ? [named, implied] : [named] },
      then: { properties: { url: {}, driver: {}, ...Object.fromEntries(own) }, additionalProperties: false },
    };
  });

  const root = convert(
    projectSchema.extend({ mapper: mapperSchema }).partial({ symbols: true, mapper: true }),
  );
  const flags = convert(flagsSchema).properties as Json;
  definitions.step = { type: ['object', 'string'], properties: { ...Object.fromEntries(actions), ...flags } };
  definitions.endpoint = { ...address, allOf: settings };
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'Stateglass project',
    ...root,
    oneOf: [{ required: ['symbols'] }, { required: ['mapper'] }],
    definitions,
  };
}

/** A driver's action may name its endpoint among its arguments. */
function withEndpoint(json: Json): Json {
  if (Array.isArray(json.anyOf)) return { ...json, anyOf: (json.anyOf as Json[]).map(withEndpoint) };
  return isMapping(json.properties)
    ? { ...json, properties: { endpoint: { type: 'string' }, ...json.properties } }
    : json;
}
