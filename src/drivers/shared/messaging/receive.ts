/** The action `receive`, which is the same in every protocol. */
import { z } from 'zod';
import { StateglassError } from '../../../errors.js';
import { textOf, type Message } from '../../../expressions/index.js';
import type { Action, Compiler } from '../../../symbols/action.js';
import { checksSchema, type Checks } from '../../../symbols/checks/index.js';
import type { Failure, Outcome } from '../../../symbols/outcome.js';
import type { Query } from '../../../symbols/query.js';
import { duration, text } from '../../../symbols/schemas.js';
import { collected, compileSummary } from './collected.js';
import { flood, FLOOD_LIMIT, Mailbox } from './mailbox.js';

export const DEFAULT_QUIET = 100;

export const receiveShape = {
  where: checksSchema.optional().describe('Takes only messages that pass these checks. The others stay.'),
  timeout: duration.optional().describe("How long to wait. By default, the endpoint's `timeout`."),
  count: z.int().min(1).max(FLOOD_LIMIT.messages).optional().describe('Collects this many messages.'),
  until: checksSchema.optional().describe('Collects messages up to the first that passes these checks.'),
  quiet: duration
    .optional()
    .describe('Collects a first message, and more until none has come for this long.'),
  all: z
    .literal(true)
    .optional()
    .describe('Collects what the system has sent, without waiting for a first message.'),
  as: text.optional().describe('How each collected message is written in `${text}`.'),
};

type Args = z.output<z.ZodObject<typeof receiveShape>>;
type Wanted = (message: Message) => boolean;
type Find<C> = (query: Query, connection: C) => Mailbox | Failure | Promise<Mailbox | Failure>;

/** A connection that has one mailbox. */
export interface Receiver {
  /** This query's mailbox. A connection that is made on first use is made here. */
  mailbox(query: Query): Mailbox | Promise<Mailbox>;
}

/** A `receive` with further keys, such as a queue's name, by which `compile` finds the mailbox. */
export function defineReceive<Shape extends z.ZodRawShape, C>(
  shape: Shape,
  compile: (args: z.output<z.ZodObject<Shape>>, compiler: Compiler) => Find<C>,
): Action<z.ZodObject<typeof receiveShape & Shape, z.core.$strict>, C> {
  return {
    schema: z
      .strictObject({ ...receiveShape, ...shape })
      .describe('Takes a message, or collects several. Silence and a closed connection fail.'),
    compile(args, compiler) {
      const find = compile(args as never, compiler);
      const take = compileTaking(args as Args, compiler);
      return async (query, connection) => {
        const mailbox = await find(query, connection);
        return mailbox instanceof Mailbox ? take(query, mailbox) : mailbox;
      };
    },
  };
}

export const receive = defineReceive({}, () => (query, connection: Receiver) => connection.mailbox(query));

/** What `receive` does once it has its mailbox. */
export function compileTaking(
  args: Args,
  compiler: Compiler,
): (query: Query, mailbox: Mailbox, onTaken?: (message: Message) => void) => Promise<Outcome> {
  const modes = (['count', 'until', 'quiet', 'all'] as const).filter((key) => args[key] !== undefined);
  if (modes.length > 1) throw compiler.mistake(`Give "${modes[0]}" or "${modes[1]}", not both.`);
  if (modes.length === 0 && args.as !== undefined)
    throw compiler.mistake('"as" needs one of "count", "until", "quiet" and "all".', args.as);
  const selector = (checks: Checks | undefined): ((query: Query) => Wanted) => {
    const check = checks && compiler.checks(checks);
    return (query) => (message) => check?.(message, query) === undefined;
  };
  const [where, until] = [selector(args.where), selector(args.until)];
  const summary = compileSummary(args.as, compiler);

  return async (query, mailbox, onTaken) => {
    const timeout = args.timeout ?? mailbox.timing.timeout;
    const taken: Message[] = [];
    let bytes = 0;
    const next = async (wait: number): Promise<boolean> => {
      const message = await mailbox.take(where(query), wait, query.signal);
      if (!message) return false;
      bytes += textOf(message).length;
      if (taken.push(message) > FLOOD_LIMIT.messages || bytes > FLOOD_LIMIT.bytes) throw flood();
      query.receive(message);
      onTaken?.(message);
      return true;
    };
    const isComplete = (): boolean =>
      taken.length >= (args.count ?? 1) && (!args.until || until(query)(taken.at(-1)!));

    if ((args.all || timeout === 0) && !mailbox.isClosed) await mailbox.barrier?.(query);
    const deadline = performance.now() + timeout;
    while (!args.all && !isComplete()) {
      if (!(await next(deadline - performance.now()))) return mailbox.failure(query, timeout);
    }
    const quiet = args.all ? (mailbox.timing.quiet ?? (mailbox.barrier ? 0 : DEFAULT_QUIET)) : args.quiet;
    if (quiet !== undefined) await untilQuiet(next, quiet, Math.max(timeout, mailbox.timing.timeout));
    if (taken.length === 0) return mailbox.failure(query, quiet);
    // A count can be reached just before or just after the system closes, so only a quiet period can tell.
    const closed = quiet !== undefined && mailbox.isClosed;
    if (modes.length > 0) query.message = collected(taken, summary(taken, query), closed);
    return undefined;
  };
}

async function untilQuiet(
  next: (wait: number) => Promise<boolean>,
  quiet: number,
  limit: number,
): Promise<void> {
  const deadline = performance.now() + quiet + limit;
  while (await next(quiet)) {
    if (performance.now() < deadline) continue;
    const message = `The system did not fall quiet for ${quiet} ms within the timeout of ${limit} ms.`;
    throw new StateglassError('LIMIT_EXCEEDED', message);
  }
}
