import { z } from 'zod';
import { messageOf } from '../../../errors.js';
import { EvaluationFailure, type Message } from '../../../expressions/index.js';
import { checksSchema, defineAction, showMessage, type Query } from '../../../symbols/index.js';
import { compileReply, replyShape } from './reply.js';
import type { SimulatedServer } from './server.js';

/** `query` as it is while `message` is its last message. */
function viewOf(query: Query, message: Message): Query {
  return Object.assign(query.fork(query.signal), { message });
}

export const respond = defineAction({
  schema: z.strictObject(replyShape).describe('Answers a request that a simulated server has received.'),
  compile(args, compiler) {
    const reply = compileReply(args, compiler);
    return async (query: Query, server: SimulatedServer) => {
      const calls = server.mailbox();
      calls.throwIfBroken();
      const call = calls.claim(query.message);
      if (!call) return { failure: 'no request that was received waits for a response' };
      return (await reply(viewOf(query, call.message), call))
        ? undefined
        : { failure: 'the caller has gone' };
    };
  },
});

export const stub = defineAction({
  schema: z
    .strictObject({
      where: checksSchema.optional().describe('Answers only requests that pass these checks.'),
      ...replyShape,
    })
    .describe('Has a simulated server answer requests by itself, for the rest of the query.'),
  compile(args, compiler) {
    const [reply, differs] = [compileReply(args, compiler), args.where && compiler.checks(args.where)];
    return (query: Query, server: SimulatedServer) => {
      const site = query.fork(query.signal); // keeps the parameters that are in view now
      server.mailbox().stubs.unshift((call) => {
        const view = viewOf(site, call.message);
        if (differs?.(call.message, view) !== undefined) return false;
        const calls = server.mailbox();
        view.trace('received', () => showMessage(call.message));
        reply(view, call).catch((thrown: unknown) => {
          if (thrown instanceof EvaluationFailure)
            view.trace('failure', `a stub answered 500: ${messageOf(thrown)}`);
          else if (!view.signal.aborted) calls.break(thrown);
        });
        return true;
      });
    };
  },
});
