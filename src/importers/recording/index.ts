/** Writes a project from recorded requests, whichever file they came from. */
import { count } from '../../count.js';
import { StateglassError } from '../../errors.js';
import { DEFAULT_URL, type Draft } from '../../project/starter.js';
import { Hosts } from '../hosts.js';
import { loadWarning } from '../load-check.js';
import { tidy, toYaml } from '../write.js';
import { brief } from '../brief.js';
import { carryValues } from './carry.js';
import { effectsOf, keepAbsent } from './effects.js';
import { addressOf, moveLogin, originOf, patternsOf } from './endpoint.js';
import type { Exchange, Recording, RecordingOptions } from './exchange.js';
import { freshenNames } from './fresh.js';
import { inputsOf, pick, type Input } from './inputs.js';
import type { Notes } from './notes.js';
import { dropKnownCookies, hideCredentials, maskOf } from './secrets.js';
import { FEW_INPUTS, Steps } from './steps.js';
import type { Variables } from './variables.js';
import { noteEffects } from './warnings.js';

const MOST_REQUESTS = 5000;
const MOST_KEYS = 50;
const LONGEST_EXAMPLE = 200;
/** The most that a project file may have. */
const PROJECT_BYTES = 2 * 2 ** 20;

const COMMENTS = {
  variables:
    'The values with which each query starts. One that a reply gives starts as a value that no item has.',
  secrets: 'These are masked in all that is printed or stored.',
  reset: 'Each query takes new names, since the system may still have the old ones.',
  symbols: 'Each is an input. Add "input: false" to those that you do not need.',
  finally: 'After each query, this deletes what the query has created, the latest first.',
  learn: 'The recorded order, which is run first.',
};

export async function draftOf(recording: Recording, { url, only }: RecordingOptions): Promise<Draft> {
  const { file, variables, notes } = recording;
  const origin = originOf(recording.exchanges, only) ?? recording.origin;
  const exchanges = recording.exchanges.filter((exchange) => exchange.origin === origin);
  for (const other of recording.exchanges) {
    if (other.origin !== origin) notes.add('Left out, as other origins (--only URL picks one)', other.origin);
  }
  const refuse = (code: 'INVALID_FILE' | 'LIMIT_EXCEEDED', message: string): never => {
    throw new StateglassError(code, message, { place: { file } });
  };
  if (exchanges.length === 0)
    refuse(
      'INVALID_FILE',
      ['This holds no request that can be an input.', ...notes.lines(maskOf(variables))].join(' '),
    );
  if (exchanges.length > MOST_REQUESTS)
    refuse(
      'LIMIT_EXCEEDED',
      `This holds more than the limit of ${count(MOST_REQUESTS, 'request')} to the system.`,
    );

  const warnings = new Set<string>();
  const hosts = new Hosts(warnings);
  dropKnownCookies(exchanges);
  const items = carryValues(exchanges, variables, notes);
  const plainUrl = moveLogin(url, exchanges, notes);
  hideCredentials(exchanges, variables);
  const mask = maskOf(variables);
  const address = addressOf({ ...recording, origin }, exchanges, hosts, plainUrl);
  const first = effectsOf(exchanges, items);
  keepAbsent(first);
  freshenNames(first, variables);
  const effects = effectsOf(exchanges, items, variables.fresh);
  const all = inputsOf(effects, mask);
  const inputs = pick(all, patternsOf(only));
  const size = inputs.filter(({ effect }) => !effect.isHarmful).length;
  if (size === 0)
    refuse(
      'INVALID_FILE',
      `No request can be an input, since each would change or delete data that may have been there before the recording: ${brief(inputs.map(({ name }) => name))}. Record also how their items are created.`,
    );
  noteEffects(inputs, all, notes);
  for (const name of variables.scripted) {
    if (!inputs.some(({ captures }) => captures.has(name))) variables.startFromEnvironment(name);
  }

  const steps = new Steps(inputs, items, variables);
  const symbols = steps.symbols();
  const endpoint = tidy({ ...address, ...steps.shared });
  const parts = {
    endpoint,
    symbols,
    cleanup: steps.cleanup(),
    set: inputs.flatMap(({ captures }) => [...captures.keys()].map((name) => `\${${name}}`)),
  };
  const state = stateOf(variables, variables.usedBy(parts));
  const example = exampleOf(exchanges, inputs, notes);
  const project = tidy({
    version: 1,
    endpoints: { api: Object.keys(endpoint).length > 1 ? endpoint : address.url },
    ...state,
    symbols,
    finally: parts.cleanup,
    learn: example.length > 0 ? { examples: [example] } : undefined,
  });
  const keys = keysOfEnvironment(state.variables);
  const named = [...keys.values()].slice(0, MOST_KEYS).join(', ');
  if (keys.size > 0)
    notes.add(
      `Set these in the environment: ${named}${keys.size > MOST_KEYS ? ', and the others under "variables"' : ''}.`,
    );
  const tooLarge = 'The project would be larger than the limit of 2 MB. Pick some requests with --only.';
  if (JSON.stringify(project).length > PROJECT_BYTES) refuse('LIMIT_EXCEEDED', tooLarge);
  const standIns = Object.fromEntries([...keys.keys()].map((name) => [name, DEFAULT_URL]));
  const mistake = await loadWarning({ ...project, variables: { ...state.variables, ...standIns } });
  if (mistake) notes.add(mask(mistake));

  const lines = [...warnings, ...notes.lines(mask)];
  const text = toYaml(project, { title: `Imported from ${recording.kind}.`, notes: lines, keys: COMMENTS });
  if (Buffer.byteLength(text) > PROJECT_BYTES) refuse('LIMIT_EXCEEDED', tooLarge);
  const advice =
    size > FEW_INPUTS
      ? [
          `There are ${count(size, 'input')}. For a first model, pick a few with --only and a path, a name or a folder.`,
        ]
      : [];
  return {
    text,
    warnings: lines,
    advice,
    isBroken: mistake !== undefined,
    isRemote: hosts.isRemote || address.driver !== undefined,
  };
}

/** The project's keys for the variables that are `used`. */
function stateOf(
  { initial, fresh, secrets, suffix }: Variables,
  used: ReadonlySet<string>,
): { variables: object } & Record<string, object> {
  const among = (values: ReadonlyMap<string, unknown>): object =>
    Object.fromEntries([...values].filter(([name]) => used.has(name)));
  const set = among(fresh);
  return {
    variables: among(initial),
    secrets: [...secrets].filter((name) => used.has(name)),
    ...(Object.keys(set).length > 0 && {
      counters: suffix.keys.counters,
      reset: [...suffix.keys.reset, { set }],
    }),
  };
}

/** By the name of each variable that is read from the environment, its key there. */
function keysOfEnvironment(variables: object): Map<string, string> {
  const keys = Object.entries(variables).map(
    ([name, value]) => [name, /^\$\{env\.(\w+)\}$/.exec(String(value))?.[1]] as const,
  );
  return new Map(keys.flatMap(([name, key]) => (key ? [[name, key]] : [])));
}

function exampleOf(exchanges: readonly Exchange[], inputs: readonly Input[], notes: Notes): string[] {
  const active = inputs.filter(({ effect }) => !effect.isHarmful);
  const names = new Map(active.flatMap(({ name, exchanges: repeats }) => repeats.map((one) => [one, name])));
  const word = exchanges.flatMap((exchange) => names.get(exchange) ?? []);
  if (word.length > LONGEST_EXAMPLE) notes.add(`The example has only the first ${LONGEST_EXAMPLE} requests.`);
  return word.slice(0, LONGEST_EXAMPLE);
}
