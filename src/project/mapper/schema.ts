/**
 * The key `mapper`. Such a project is compiled as one whose symbols have no steps, which gives it `start`, variables,
 * `reset` and `finally` as any other has them. The mapper then answers in place of the symbols.
 */
import { resolve } from 'node:path';
import { z } from 'zod';
import { compileCommand } from '../../drivers/shared/command.js';
import { StateglassError } from '../../errors.js';
import { ExpressionError, toText, type Language } from '../../expressions/index.js';
import { checkInputs, DEFAULT_RESET, type MapperSettings, settingsOf } from '../../mappers/options.js';
import { evaluateAt } from '../../symbols/program.js';
import type { Query } from '../../symbols/query.js';
import { dictionary, duration, text } from '../../symbols/schemas.js';

export const mapperSchema = z
  .strictObject({
    exec: z
      .union([z.string().trim().min(1), z.array(text).min(1)])
      .optional()
      .describe('A program that reads inputs on stdin and answers on stdout. No shell is involved.'),
    connect: text.optional().describe('In place of exec: the HOST:PORT of a mapper that listens on TCP.'),
    inputs: z.array(text).min(1).describe('The inputs, each sent as one line.'),
    reset: text.optional().describe('The line that puts the system back to its start. By default, "reset".'),
    resetAnswers: z
      .boolean()
      .optional()
      .describe('Whether that line is answered. By default, it is found out.'),
    timeout: duration
      .optional()
      .describe('How long the start, a reset or an answer may take. By default, 10s.'),
    cwd: text.optional().describe("Where the program runs. By default, the project's folder."),
    env: dictionary(text).optional().describe("Added to the program's environment."),
  })
  .describe('In place of symbols: a program in any language that answers each input, a line, with a line.');

export type MapperSpec = z.output<typeof mapperSchema>;

/** A symbol with no steps for each input. */
export function symbolsOf({ inputs, reset = DEFAULT_RESET }: MapperSpec): Record<string, []> {
  placing(['mapper', 'inputs'], () => checkInputs(inputs, reset));
  return Object.fromEntries(inputs.map((input) => [input, []]));
}

/** Gives the settings with their expressions evaluated for one worker. */
export function compileMapper(spec: MapperSpec, language: Language): (scope: Query) => MapperSettings {
  const { exec, reset, resetAnswers, timeout } = spec;
  const template = (key: 'connect' | 'cwd'): ((scope: Query) => string) | undefined => {
    const compiled = spec[key] === undefined ? undefined : language.template(spec[key], ['mapper', key]);
    return compiled && ((scope) => compiled.text(scope));
  };
  const at = ['mapper', 'exec'];
  const command =
    typeof exec === 'string'
      ? compileCommand(language.template(exec, at), at)
      : exec && language.value(exec, at);
  const env = spec.env && language.value(spec.env, ['mapper', 'env']);
  const [connect, cwd] = [template('connect'), template('cwd')];
  return (scope) => {
    const options = evaluateAt(['mapper'], () => ({
      exec: (command?.(scope) as unknown[] | undefined)?.map((word) => toText(word)),
      connect: connect?.(scope),
      cwd: command ? resolve(scope.runtime.directory, cwd?.(scope) ?? '.') : cwd?.(scope),
      env:
        env &&
        Object.fromEntries(Object.entries(env(scope) as object).map(([name, item]) => [name, toText(item)])),
    }));
    return placing(['mapper'], () => settingsOf({ ...options, reset, resetAnswers, timeout }));
  };
}

function placing<T>(at: string[], check: () => T): T {
  try {
    return check();
  } catch (error) {
    throw error instanceof StateglassError ? new ExpressionError(error.message, at) : error;
  }
}
