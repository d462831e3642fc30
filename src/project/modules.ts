/** The user's own code: actions, functions, matchers, drivers and bots. */
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { z } from 'zod';
import { isBotSource, type BotSource } from '../bots/bot.js';
import { messageOf } from '../errors.js';
import {
  ExpressionError,
  type FunctionDefinition,
  type MatcherDefinition,
  type Path,
} from '../expressions/index.js';
import type { Action } from '../symbols/action.js';
import { coreActions } from '../symbols/actions/index.js';
import type { Driver } from '../symbols/driver.js';
import type { Query } from '../symbols/query.js';
import { dictionary, isMapping } from '../symbols/schemas.js';
import { flagsSchema, runFunction, type StepFunction } from '../symbols/step.js';
import { validate } from '../symbols/validate.js';
import { importFile, typeScriptAdvice } from '../systems/typescript.js';
import { botListSchema } from './bots.js';
import { plainAction, plainDriver } from './plain-numbers.js';

/** An action in its short form. It gets its arguments with their expressions evaluated. */
export type ActionFunction = (args: never, query: Query) => ReturnType<StepFunction>;

const shaped = <T>(holds: (value: unknown) => boolean, wanted: string): z.ZodType<T, T> =>
  z.custom<T>(holds, `It must be ${wanted}.`);
const isFunction = (value: unknown): boolean => typeof value === 'function';
const isAction = (value: unknown): boolean =>
  isMapping(value) && isFunction(value.compile) && value.schema instanceof z.ZodType;
const isDriver = (value: unknown): boolean =>
  isMapping(value) &&
  isFunction(value.open) &&
  value.settings instanceof z.ZodObject &&
  isMapping(value.actions) &&
  Object.values(value.actions).every(isAction);

export const extensionsSchema = z
  .object({
    actions: dictionary(
      shaped<Action | ActionFunction>(
        (value) => isFunction(value) || isAction(value),
        'a function or { schema, compile }',
      ),
    ),
    functions: dictionary(shaped<FunctionDefinition>(isFunction, 'a function')),
    matchers: dictionary(shaped<MatcherDefinition>(isFunction, 'a function')),
    drivers: dictionary(shaped<Driver>(isDriver, '{ settings, actions, open }')),
    bots: dictionary(
      z.union([
        botListSchema,
        shaped<BotSource>(
          (value) => isBotSource(value) && !Array.isArray(value),
          '{ getTestInput }, a function that makes that, or a list of suggestions',
        ),
      ]),
    ),
  })
  .partial();

export type Extensions = Required<z.output<typeof extensionsSchema>>;

/** The named exports of a module, and the keys of its default export. */
export async function importModule(file: string): Promise<Record<string, unknown>> {
  if (!existsSync(file)) throw new Error('it does not exist');
  const { default: main, ...named } = await importFile(pathToFileURL(file).href).catch((cause: unknown) => {
    const advice = typeScriptAdvice(cause);
    throw advice === undefined ? cause : new Error(advice, { cause });
  });
  return isMapping(main) ? main : named;
}

/** What `modules` export, and then what the project itself holds; of two with one name, the later counts. */
export async function loadExtensions(
  modules: readonly string[],
  directory: string,
  own: Partial<Extensions>,
): Promise<Extensions> {
  const parts: Partial<Extensions>[] = [];
  for (const [index, name] of modules.entries()) {
    try {
      const part = validate(extensionsSchema, await importModule(resolve(directory, name)), []);
      if (Object.keys(part).length === 0)
        throw new Error('it exports no actions, functions, matchers, drivers or bots');
      parts.push(checkKeys(part, []));
    } catch (thrown) {
      throw new ExpressionError(
        `The module ${name} cannot be used: ${messageOf(thrown).replace(/(?<![.?])$/, '.')}`,
        ['modules', index],
      );
    }
  }
  parts.push(checkKeys(own, ['actions']));
  const merge = <Key extends keyof Extensions>(key: Key): Extensions[Key] =>
    Object.fromEntries(parts.flatMap((part) => Object.entries(part[key] ?? {}))) as Extensions[Key];
  return {
    actions: merge('actions'),
    functions: merge('functions'),
    matchers: merge('matchers'),
    drivers: Object.fromEntries(
      Object.entries(merge('drivers')).map(([name, driver]) => [name, plainDriver(driver)]),
    ),
    bots: merge('bots'),
  };
}

function checkKeys(part: Partial<Extensions>, at: Path): Partial<Extensions> {
  const taken = Object.keys(part.actions ?? {}).find((key) => Object.hasOwn(flagsSchema.shape, key));
  if (taken !== undefined) throw new ExpressionError(`"${taken}" is a flag, and cannot name an action.`, at);
  return part;
}

/** The actions that need no endpoint. The user's own take the place of built-in ones, so a new release breaks none. */
export function actionsOf({ actions }: Extensions): Record<string, Action> {
  const own = Object.entries(actions).map(([key, action]) => [key, plainAction(ownAction(action))] as const);
  return { ...coreActions, ...Object.fromEntries(own) };
}

function ownAction(action: Action | ActionFunction): Action {
  if (typeof action !== 'function') return action;
  return {
    schema: z.unknown(),
    compile(args, compiler) {
      compiler.context.hasCode = true;
      const values = compiler.value(args);
      return runFunction((query) => action(values(query) as never, query));
    },
  };
}
