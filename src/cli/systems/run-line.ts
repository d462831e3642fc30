import { textOf } from '../../automata/text.js';
import { shellWord } from '../../shell.js';
import type { Printer } from '../printer.js';
import { namesMapper, type SystemFlags } from './flags.js';

/** The `stateglass run` line that gives the system `word`, for a POSIX shell. */
export function runLine(
  printer: Printer,
  path: string,
  flags: SystemFlags,
  word: readonly unknown[],
): string {
  const { exec, connect, reset, resetAnswers, timeout, environment, set = {}, seed } = flags;
  const given = (values: object): string[] =>
    Object.entries(values).flatMap(([flag, value]) =>
      value === undefined ? [] : [`--${flag}`, String(value)],
    );
  const operands = [...(namesMapper(flags) ? [] : [path]), ...word.map(textOf)];
  const options = [
    ...given({ exec, connect, reset, 'reset-answers': resetAnswers, timeout, environment }),
    ...Object.entries(set).flatMap(([name, value]) => ['--set', `${name}=${value}`]),
    ...given({ seed }),
    ...(operands.some((operand) => operand.startsWith('-')) ? ['--'] : []),
  ];
  return ['stateglass', 'run', ...options, ...operands]
    .map((text) => shellWord(printer.mask(text)))
    .join(' ');
}
