/** From a project's text to what `learn` takes. Nothing is launched or contacted until `system` is called. */
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { ExpressionError, Language } from '../expressions/index.js';
import { DEFAULT_SEED, Random } from '../random.js';

import type { Context } from '../symbols/context.js';
import { Counters } from '../symbols/counters.js';
import { presentable } from '../symbols/placed.js';
import { compileProgram, setVariables } from '../symbols/program.js';
import { Query } from '../symbols/query.js';
import { Registry } from '../symbols/registry.js';
import { isMapping } from '../symbols/schemas.js';
import { Secrets } from '../symbols/secrets.js';
import { createSystem } from '../symbols/system.js';
import { Tracer } from '../symbols/trace.js';
import { AT_KEY, validate } from '../symbols/validate.js';
import { checkBots, testersOf } from './bots.js';
import type { ProjectDefinition } from './definition.js';
import { compileEndpoint, type ProjectEndpoint } from './endpoints.js';
import { applyEnvironment } from './environment.js';
import { fingerprints } from './fingerprints.js';
import { compileMapper, symbolsOf } from './mapper/schema.js';
import { withMapper } from './mapper/system.js';
import { mentions } from './mentions.js';
import { actionsOf, extensionsSchema, loadExtensions, type Extensions } from './modules.js';
import { checkExamples, checkNames } from './names.js';
import type { Project, ProjectOptions } from './project.js';
import { mapperProjectSchema, projectSchema, type ProjectData } from './schema.js';
import { readBeside, readSource, type Source } from './source.js';
import { compilePlan } from './start/plan.js';
import { compileVariables } from './variables.js';
import { setUpWorker, type WorkerTemplate } from './worker.js';

/**
 * Reads and checks a project: a YAML or JSON file, a module that exports a definition, or the definition itself.
 * The result spreads into the options of `learn`.
 */
export async function loadProject<Own extends Extensions['actions'] = Record<never, never>>(
  project: string | ProjectDefinition<Own>,
  options: ProjectOptions = {},
): Promise<Project> {
  const source = await readSource(project);
  let secrets = new Secrets();
  try {
    const data = dataOf(source);
    secrets = new Secrets(data.secrets);
    return await compile(data, source, secrets, options);
  } catch (thrown) {
    throw presentable(thrown, source.locate, secrets);
  }
}

function dataOf({ value, isCode }: Source): ProjectData & Partial<Extensions> {
  if (!isMapping(value) || !('mapper' in value))
    return validate(isCode ? projectSchema.extend(extensionsSchema.shape) : projectSchema, value, []);
  if ('symbols' in value)
    throw new ExpressionError('A project has "symbols" or a "mapper", and not both.', ['mapper'], AT_KEY);
  const schema = isCode ? mapperProjectSchema.extend(extensionsSchema.shape) : mapperProjectSchema;
  const data = validate(schema, value, []);
  return { ...data, symbols: symbolsOf(data.mapper) };
}

async function compile(
  data: ProjectData & Partial<Extensions>,
  source: Source,
  secrets: Secrets,
  options: ProjectOptions,
): Promise<Project> {
  const { directory, locate } = source;
  const setting = applyEnvironment(data, options.environment);
  const extensions = await loadExtensions(data.modules ?? [], directory, data);
  const botOptions = { bots: extensions.bots, cards: data.cards, topics: data.topics };
  checkBots(botOptions);
  const counters = new Counters(
    join(directory, '.stateglass', 'counters', source.name),
    new Map(Object.entries(data.counters ?? {})),
  );
  const ports = ['port', ...(data.ports ?? [])];
  // Stand-ins for what each worker brings along, so that all that depends on it can be checked now.
  const given = new Map<string, unknown>([
    ['projectDir', directory],
    ['tmpDir', tmpdir()],
    ...ports.map((name) => [name, 1] as const),
  ]);
  const language = new Language(extensions);
  const context: Context = {
    language,
    locate,
    readFile: (path) => readBeside(source, path),
    counters: counters.initial,
    symbols: new Map(),
    variables: new Set(given.keys()),
    tasks: new Set(),
    credentials: [],
    pending: [],
    hasCode: false,
    botOptions,
  };
  const seed = options.seed ?? data.learn?.seed ?? DEFAULT_SEED;
  const shared = { directory, secrets, counters };
  const runtime = {
    ...shared,
    worker: 0,
    random: new Random(seed),
    given,
    tracer: undefined,
    connections: new Map(),
  };
  const scratch = new Query(runtime, new AbortController().signal);

  const variables = compileVariables(setting.variables, options.variables ?? {}, context);
  const plans = setting.start.map((written) => compilePlan(written, language));
  const mapper = data.mapper && compileMapper(data.mapper, language);
  await language.prepare();
  setVariables(variables, scratch);
  for (const name of secrets.names) secrets.add(scratch.variable(name));
  for (const plan of plans) plan(scratch);
  const endpoints: ProjectEndpoint[] = [];
  const site = { context, scratch, ownDrivers: extensions.drivers, overrides: options.settings ?? {} };
  for (const [name, written] of setting.endpoints) endpoints.push(await compileEndpoint(name, written, site));
  const program = await compileProgram(
    data,
    context,
    new Registry(actionsOf(extensions), endpoints),
    scratch,
  );
  mapper?.(scratch);
  checkNames(data, Object.keys(options.variables ?? {}), context);
  checkExamples(data.learn?.examples ?? [], [...program.inputs.keys()]);

  const needsFolder = plans.length > 0 || context.hasCode || mentions(data).has('tmpDir');
  const { signal, trace } = options;
  const template: WorkerTemplate = {
    shared,
    seed,
    ports,
    needsFolder,
    variables,
    credentials: context.credentials,
    endpoints,
    plans,
    mapper,
    locate,
    signal,
  };
  const { tester, ...learn } = data.learn ?? {};
  return {
    ...learn,
    ...(tester === undefined ? {} : { tester: await testersOf(tester, botOptions) }),
    ...(data.learn?.journal === undefined ? {} : { journal: resolve(directory, data.learn.journal) }),
    ...(options.seed === undefined ? {} : { seed }),
    inputs: data.mapper?.inputs ?? [...program.inputs.keys()],
    fingerprints: fingerprints(data, program, variables, extensions, secrets),
    mask: secrets.mask,
    async system(worker = 0) {
      try {
        const tracer = trace && new Tracer(trace, secrets.mask, secrets.names.size > 0);
        const place = await setUpWorker(worker, template, tracer);
        const system = createSystem(program, place);
        return place.mapper ? withMapper(system, place.mapper, place) : system;
      } catch (thrown) {
        throw presentable(thrown, locate, secrets);
      }
    },
  };
}
