/** A program that lives for one query, and is talked to through its standard streams. */
import { z } from 'zod';
import { textOf } from '../../expressions/index.js';
import { defineAction, type Query } from '../../symbols/index.js';
import type { Running, Sessions } from '../shared/hosts/index.js';
import {
  bodyOnly,
  compileFramedBody,
  compileTaking,
  ended,
  Framer,
  Mailbox,
  messageOfBytes,
  receive,
  showBody,
  SILENCE,
  unsent,
  within,
  type Framing,
  type Timing,
} from '../shared/messaging/index.js';
import type { ProgramWatch } from './program-watch.js';

export interface DialogHost {
  readonly dialogs: Sessions<Dialog>;
}

export class Dialog {
  readonly mailbox: Mailbox;
  readonly framer: Framer;
  readonly running: Running;
  readonly watch: ProgramWatch;

  constructor(running: Running, settings: Timing & { readonly framing: Framing }, watch: ProgramWatch) {
    const mailbox = (this.mailbox = new Mailbox(settings));
    this.framer = new Framer(settings.framing);
    this.running = running;
    this.watch = watch;
    for (const stream of ['stdout', 'stderr'] as const) {
      const framer = new Framer(stream === 'stdout' ? settings.framing : 'lf');
      const deliver = (frames: Buffer[]): boolean =>
        frames.every((frame) => {
          if (stream === 'stderr') watch.wroteError(frame.toString());
          return mailbox.put(messageOfBytes(frame, { fields: { stream } }), frame.length);
        });
      running[stream].on('end', () => deliver(framer.rest()));
      running[stream].on('data', (chunk: Buffer) => {
        try {
          if (!deliver(framer.push(chunk))) running[stream].destroy();
        } catch (thrown) {
          mailbox.break(thrown);
          running[stream].destroy();
        }
      });
    }
    void running.exit.then((exitCode) => mailbox.close({ exitCode }));
  }

  close(): unknown {
    this.watch.report();
    return this.running.stop();
  }
}

const serves = (settings: Readonly<Record<string, unknown>>): boolean => settings.program !== undefined;

const send = defineAction({
  serves,
  schema: bodyOnly.describe("Writes a line to the program's standard input."),
  compile(args, compiler) {
    const body = compileFramedBody(args, compiler);
    return (query, { dialogs }: DialogHost) =>
      dialogs.use(query, ({ mailbox, framer, running }) => {
        const content = body(query, framer);
        const failure = unsent(mailbox, query);
        if (failure) return failure;
        if (running.stdin.writableEnded) return ended(query, 'closed', "the program's input is closed");
        query.trace('sent', () => showBody(content));
        running.stdin.write(framer.frame(content));
        return undefined;
      });
  },
});

const close = defineAction({
  serves,
  schema: z.strictObject({}).describe("Ends the program's input, and waits for its exit code."),
  compile:
    () =>
    (query: Query, { dialogs }: DialogHost) =>
      dialogs.use(query, async ({ mailbox, running, watch }) => {
        watch.isExitExpected = true;
        running.stdin.end();
        const { timeout } = mailbox.timing;
        const exitCode = await within(running.exit, timeout, query.signal);
        mailbox.throwIfBroken();
        if (exitCode === SILENCE)
          return ended(query, 'silence', `the program did not end within ${timeout} ms`);
        mailbox.closeKnowingly();
        return query.receive({ status: exitCode, text: '', fields: { exitCode } });
      }),
});

const receiveLine = defineAction({
  serves,
  schema: receive.schema,
  compile(args, compiler) {
    const take = compileTaking(args, compiler);
    const choosesStream = /\bstream\b/.test(JSON.stringify(args.where ?? {}));
    return async (query, { dialogs }: DialogHost) => {
      const { mailbox, watch } = await dialogs.use(query, (dialog) => dialog);
      return take(query, mailbox, (message) => {
        if (!choosesStream && message.fields?.stream === 'stderr') watch.tookError(textOf(message));
      });
    };
  },
});

export const dialogActions = { send, receive: receiveLine, close };
