/** The steps that read and close the streams which `request` opens. */
import { z } from 'zod';
import { defineAction, text, unknownName, type Compiler, type Query } from '../../../symbols/index.js';
import { asLastResort } from '../../../symbols/registry.js';
import { defineReceive, ended } from '../../shared/messaging/index.js';
import type { HttpClient } from '../client.js';

/** They are declared only in a project that receives. In any other, reading an `${id}` that nothing sets is a mistake. */
export const eventFields = ['event', 'id', 'count', 'closed', 'messages'] as const;

/** What a project's steps do with the streams of one endpoint. It is complete once the project is loaded. */
interface Usage {
  isReceived: boolean;
  /** The values of `as`. A computed one is `undefined`. */
  readonly names: Set<string | undefined>;
}

const usages = new WeakMap<object, Usage>();

export function usageOf({ settings }: Compiler): Usage {
  if (!usages.has(settings!)) usages.set(settings!, { isReceived: false, names: new Set() });
  return usages.get(settings!)!;
}

function compileFrom(from: string | undefined, compiler: Compiler): (query: Query) => string | undefined {
  if (from === undefined) return () => undefined;
  const name = compiler.template(from);
  compiler.later(() => {
    const { names } = usageOf(compiler);
    if (name.constant === undefined || names.has(undefined) || names.has(name.constant)) return;
    const unknown = unknownName('stream', name.constant, names as Set<string>);
    throw compiler.mistake(`${unknown} A request names its stream with "as".`, from);
  });
  return (query) => name.text(query);
}

export const receive = asLastResort(
  defineReceive(
    { from: text.optional().describe('The name of a stream. By default, the one that was opened last.') },
    ({ from }, compiler) => {
      const nameIn = compileFrom(from, compiler);
      usageOf(compiler).isReceived = true;
      compiler.context.language.declareFields(eventFields);
      for (const field of eventFields) compiler.sets(field);
      return (query, client: HttpClient) =>
        client.streams.mailbox(nameIn(query)) ?? ended(query, 'closed', 'no such stream is open');
    },
  ),
);

export const disconnect = asLastResort(
  defineAction({
    schema: z
      .strictObject({ from: text.optional().describe('The name of a stream. By default, all are closed.') })
      .describe('Closes streams that requests have opened.'),
    compile({ from }, compiler) {
      const nameIn = compileFrom(from, compiler);
      return (query: Query, client: HttpClient) => client.streams.close(nameIn(query), query);
    },
  }),
);
