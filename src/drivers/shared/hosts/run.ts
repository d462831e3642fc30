/** The action `run`, which is the same for a local program and over SSH. */
import type { Readable, Writable } from 'node:stream';
import { z } from 'zod';
import { StateglassError } from '../../../errors.js';
import { toText } from '../../../expressions/index.js';
import { defineAction, type Compiler } from '../../../symbols/action.js';
import type { Outcome } from '../../../symbols/outcome.js';
import type { Query } from '../../../symbols/query.js';
import { dictionary, duration, text } from '../../../symbols/schemas.js';
import { compileCommand } from '../command.js';
import { compileHeaders, ended, messageOfBytes, SILENCE, within } from '../messaging/index.js';
import { Intake } from './intake.js';
import { answered, Refusal } from './refusal.js';

export interface Command {
  readonly argv: readonly string[];
  readonly env: Readonly<Record<string, string>>;
  readonly cwd: string | undefined;
}

export interface Running {
  readonly stdin: Writable;
  readonly stdout: Readable;
  readonly stderr: Readable;
  /** Its exit code, or the name of the signal that ended it. */
  readonly exit: Promise<number | string>;
  /** Ends it, unless it has ended. */
  stop(): unknown;
}

export interface ProgramHost {
  start(query: Query, command: Command): Promise<Running>;
}

const line = z.union([z.string().trim().min(1), z.array(text).min(1)]);

const longForm = z.strictObject({
  command: line.describe('The program and its arguments. No shell is involved.'),
  parameters: dictionary(z.unknown()).optional().describe('Further arguments, each written name=value.'),
  stdin: text.optional(),
  env: dictionary(text).optional(),
  cwd: text.optional(),
  statuses: dictionary(text)
    .refine(
      (names) => Object.keys(names).every((key) => /^(\d+|SIG[A-Z\d]+|other)$/.test(key)),
      'A key of "statuses" is an exit code, a signal such as SIGKILL, or "other".',
    )
    .optional()
    .describe('Names for exit codes, as `${status}`. A code that has a name passes.'),
  timeout: duration.default(60_000),
});

type Args = z.output<typeof longForm>;

export const run = defineAction({
  schema: z
    .union([line.transform((command) => longForm.parse({ command })), longForm])
    .describe(
      'Runs a program to its end. Its output becomes the last message, and its exit code the status.',
    ),
  compile(args, compiler) {
    const command = compileInvocation(args, compiler);
    const stdin = compiler.text(args.stdin ?? '');
    return async (query, host: ProgramHost) => {
      const [invoked, input] = [command(query), stdin(query)];
      query.trace('sent', () => [invoked.argv.join(' '), input].join('\n').trimEnd());
      let running: Running | undefined;
      try {
        running = await host.start(query, invoked);
        running.stdin.end(input);
        return await finish(running, invoked, args, query);
      } catch (thrown) {
        if (thrown instanceof Refusal) return await answered(query, Promise.reject(thrown));
        throw thrown;
      } finally {
        await running?.stop();
      }
    };
  },
});

function compileInvocation(args: Args, compiler: Compiler): (query: Query) => Command {
  const { command } = args;
  const words =
    typeof command === 'string'
      ? compileCommand(compiler.template(command), compiler.pathOf(command))
      : compiler.value(command);
  const [parameters, variables] = [
    compileHeaders(args.parameters, compiler),
    compileHeaders(args.env, compiler),
  ];
  const folder = args.cwd === undefined ? undefined : compiler.text(args.cwd);
  return (query) => {
    const argv = [
      ...(words(query) as unknown[]).map(toText),
      ...parameters(query).map((pair) => pair.join('=')),
    ];
    const [env, cwd] = [variables(query), folder?.(query)];
    if ([...argv, ...env.flat(), cwd].some((word) => word?.includes('\0')))
      throw new StateglassError('SYSTEM_ERROR', 'A value holds a NUL, which no program can be given.');
    return { argv, env: Object.fromEntries(env), cwd };
  };
}

async function finish(
  running: Running,
  { argv }: Command,
  { statuses, timeout }: Args,
  query: Query,
): Promise<Outcome> {
  const outputs = [running.stdout, running.stderr].map((stream) => Intake.of(stream, "The program's output"));
  const result = await within(Promise.all([running.exit, ...outputs]), timeout, query.signal);
  if (result === SILENCE) return ended(query, 'silence', `the program did not end within ${timeout} ms`);
  const [exitCode, stdout, stderr] = result;
  const name = statuses?.[exitCode] ?? statuses?.other;
  const complaint = withoutLastBreak(stderr!.toString());
  const message = messageOfBytes(stdout!, {
    status: name ?? exitCode,
    fields: { exitCode, stderr: complaint },
  });
  query.receive({ ...message, text: withoutLastBreak(message.text!) });
  if (exitCode === 0 || name !== undefined) return undefined;
  if (typeof exitCode === 'string' && !query.incidents.isEnding) {
    const crash = query.incidents.crash(exitCode, [complaint]);
    const advice = 'Mend the program; if it should end so, name the signal under "statuses".';
    const subject = `The program "${argv[0]}"`;
    query.incidents.add({ code: 'PROGRAM_CRASHED', subject, message: `${subject} ${crash} ${advice}` });
  }
  return { failure: `the program ended with ${exitCode}${complaint && `: ${complaint}`}` };
}

const withoutLastBreak = (output: string): string => output.replace(/\r?\n$/, '');
