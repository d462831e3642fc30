/** The keys of a project file. Steps and the settings of endpoints are checked by their actions and drivers. */
import { z } from 'zod';
import { dictionary, steps, text } from '../symbols/schemas.js';
import { symbolSchema } from '../symbols/symbol.js';
import { botOptionsShape } from './bots.js';
import { learnSchema } from './learn-schema.js';
import { mapperSchema, type MapperSpec } from './mapper/schema.js';
import { startSchema } from './start/schema.js';

export const endpointShape = {
  url: z.string().describe('Its scheme picks the driver.'),
  driver: z.string().optional().describe('Picks another driver than the scheme does.'),
};

const endpoints = dictionary(z.union([z.string(), z.looseObject(endpointShape).meta({ id: 'endpoint' })]));
const variables = dictionary(z.unknown());

export const projectSchema = z.strictObject({
  $schema: z.string().optional(),
  version: z
    .literal(1, {
      error: 'This release of Stateglass reads version 1, written as the bare number 1.',
    })
    .describe('The version of this format.'),
  modules: z
    .array(z.string())
    .optional()
    .describe('JavaScript modules that export actions, functions, matchers, drivers or bots.'),
  endpoints: endpoints
    .optional()
    .describe('Where the system is: a URL, or { url, ...settings }, for each name.'),
  variables: variables.optional().describe('The values with which each query starts.'),
  secrets: z.array(text).optional().describe('The variables whose values are masked, however they are set.'),
  counters: dictionary(z.int())
    .optional()
    .describe('Numbers that outlive queries and runs, with their first values.'),
  ports: z.array(text).optional().describe('Variables that each hold a free port, beside ${port}.'),
  environments: dictionary(z.strictObject({ endpoints, variables, start: startSchema }).partial())
    .optional()
    .describe('Named replacements for endpoints, variables and start.'),
  start: startSchema.optional(),
  reset: steps.optional().describe('Steps that run before each query, and must pass.'),
  symbols: dictionary(symbolSchema).describe('The inputs, each a list of steps.'),
  finally: steps.optional().describe('Steps that run after each query, however it ended.'),
  ...botOptionsShape,
  learn: learnSchema.optional().describe('Defaults for the options of learning.'),
});

/** It is a schema of its own, so that the type of a project with symbols is sure to have them. */
export const mapperProjectSchema = projectSchema.omit({ symbols: true }).extend({ mapper: mapperSchema });

/** Its bots join those of the modules, as one of the extensions. */
export type ProjectData = Omit<z.output<typeof projectSchema>, 'bots'> & { mapper?: MapperSpec };
