/** What lies outside the document: dialogs and cookies. */
import { z } from 'zod';
import { defineAction, dictionary, text, type Query } from '../../../symbols/index.js';
import type { WebSession } from '../session.js';

const answer = z.enum(['accept', 'dismiss']);

const longDialog = z
  .strictObject({
    reads: text.describe('The message that it must have.'),
    as: text.describe('A variable for its message.'),
    type: text.describe('What to type into a prompt.'),
    answer: answer.describe('Without one, it stays open.'),
  })
  .partial();

export const dialog = defineAction({
  schema: z
    .union([answer.transform((given) => longDialog.parse({ answer: given })), longDialog])
    .describe('Reads or answers the alert, confirm or prompt that is open.'),
  compile(args, compiler) {
    const differs = args.reads === undefined ? undefined : compiler.pattern(args.reads);
    const typed = args.type === undefined ? undefined : compiler.text(args.type);
    if (args.as !== undefined) compiler.sets(args.as);
    return (query: Query, session: WebSession) => {
      const open = session.dialog;
      if (!open) return { failure: 'no dialog is open' };
      const difference = differs?.(open.dialog.message(), query);
      if (difference !== undefined) return { failure: `the dialog: ${difference}` };
      if (typed && open.dialog.type() !== 'prompt') return { failure: 'the dialog is no prompt' };
      if (typed) open.typed = typed(query);
      if (args.as !== undefined) query.setVariable(args.as, open.dialog.message());
      return args.answer && session.answerDialog(query, args.answer === 'accept');
    };
  },
});

export const cookies = defineAction({
  schema: dictionary(text.nullable()).describe("Sets cookies for the endpoint's origin. Null removes one."),
  compile(args, compiler) {
    const values = Object.entries(args).map(
      ([name, value]) => [name, value === null ? undefined : compiler.text(value)] as const,
    );
    return (query: Query, session: WebSession) =>
      session.prepare(query, async (_, { context }) => {
        for (const [name, value] of values) {
          if (value) await context.addCookies([{ name, value: value(query), url: session.url.origin }]);
          else await context.clearCookies({ name });
        }
      });
  },
});
