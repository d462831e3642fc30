/** What a command's `command.ts` is made of. All of these load for `--help`, so they import nothing heavy. */
import { Command, InvalidArgumentError, Option } from 'commander';
import type { ExitCode } from './exit.js';
import type { Session } from './session.js';
import { namesMapper } from './systems/flags.js';

/** A command's work. `operands` are its arguments in order, and `flags` its options in camel case. */
export type Action<Operands, Flags> = (
  session: Session,
  operands: Operands,
  flags: Flags,
) => Promise<ExitCode>;

/** A command with `--json`, whose `action` is loaded only when it runs. Chain its arguments and options onto it. */
export function defineCommand<Operands, Flags>(
  name: string,
  load: () => Promise<{ action: Action<Operands, Flags> }>,
): Command {
  const command = new Command(name).option('--json', 'print the result as one JSON object');
  return command.action(async () => {
    const { Session } = await import('./session.js');
    const flags = command.opts();
    const session = new Session(flags.json === true);
    process.exitCode = await session.run(async () => {
      const { action } = await load();
      return action(session, command.processedArgs as Operands, flags as Flags);
    });
  });
}

/** The flags of every command that opens a system. `openSystem` takes their values. */
export function withSystemFlags(command: Command): Command {
  const exec = new Option(
    '--exec <command>',
    'the system is this program: a line in on stdin, a line out on stdout',
  );
  const resetAnswers = new Option(
    '--reset-answers <yes|no>',
    'whether that line is answered (default: find out)',
  );
  return command
    .optionsGroup('Mappers:')
    .addOption(exec.conflicts('connect'))
    .option('--connect <host:port>', 'the same over TCP')
    .option('--inputs <a,b,c>', "the mapper's inputs (repeatable)", repeatable)
    .option('--reset <word>', 'the line that resets the mapper (default: reset)')
    .addOption(resetAnswers.choices(['yes', 'no']))
    .option('--timeout <seconds>', 'how long its start, a reset or an answer may take (default: 10)', seconds)
    .optionsGroup('Projects:')
    .option('--environment <name>', "use one of the project's environments")
    .option('--set <name=value>', "give one of the project's variables a value (repeatable)", assignment)
    .option('--headed', "show the browser's window")
    .optionsGroup('Options:')
    .option('--verbose', 'show every step and message of a project or a mapper')
    .option('--seed <n>', 'the same seed makes the same run (default: 1)', integer(0));
}

/** Adds the operand that names the system. It is required, unless a flag names a mapper. */
export function withSystemOperand(command: Command, name: string, description: string): Command {
  return command
    .argument(`[${name}]`, `${description}; not with --exec or --connect`)
    .hook('preAction', () => {
      if (command.args.length === 0 && !namesMapper(command.opts()))
        command.error(`error: missing required argument '${name}', or else --exec or --connect`);
    });
}

/** The flags that put the copies of a system elsewhere. `openWorkerPool` takes their values. */
export function withWorkerFlags(command: Command): Command {
  const threads = new Option('--threads <n>', 'run so many copies of a module, each on its own thread');
  return command
    .optionsGroup('Workers:')
    .addOption(threads.argParser(integer(1)).conflicts(['parallel', 'queue', 'exec', 'connect']))
    .option('--queue <url>', 'leave the system to `stateglass worker` processes, reached through Redis')
    .optionsGroup('Options:');
}

/** `strictly` takes its value. */
export function strictOption(): Option {
  return new Option('--strict', 'exit with 5 if there is a caveat, such as a model with a single state');
}

/** A parser for a whole number of at least `least`. */
export function integer(least: number): (text: string) => number {
  return (text) => {
    const value = numberOf(text);
    if (Number.isSafeInteger(value) && value >= least) return value;
    throw new InvalidArgumentError(`Give a whole number of at least ${least}.`);
  };
}

export function repeatable(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function positive(text: string): number {
  const value = numberOf(text);
  if (value > 0) return value;
  throw new InvalidArgumentError('Give a number above 0.');
}

function seconds(text: string): number {
  const value = numberOf(text.replace(/s$/, ''));
  if (value > 0) return value;
  throw new InvalidArgumentError('Give a number of seconds above 0, such as 30 or 0.5.');
}

function numberOf(text: string): number {
  return text.trim() === '' ? NaN : Number(text.replaceAll('_', ''));
}

export function assignment(
  text: string,
  earlier: Record<string, string> | undefined,
): Record<string, string> {
  const cut = text.indexOf('=');
  if (cut < 1) throw new InvalidArgumentError('Write it as name=value.');
  return { ...earlier, [text.slice(0, cut)]: text.slice(cut + 1) };
}
