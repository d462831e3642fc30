import { z } from 'zod';
import { libxml } from '../../../expressions/index.js';
import { defineAction, type Query } from '../../../symbols/index.js';
import { callShape, compileCall } from '../call.js';
import type { HttpClient } from '../client.js';
import { quote } from '../headers.js';
import { toSoapMessage } from './read.js';
import { compileEnvelope, envelopeShape, type Version } from './write.js';

export const soap = defineAction({
  schema: z
    .strictObject({
      version: z.literal([1.1, 1.2, '1.1', '1.2']).default('1.1'),
      action: z.string().default('').describe('The SOAP action.'),
      ...envelopeShape,
      ...callShape,
    })
    .describe("Sends a SOAP request. The payload of the response's envelope becomes the last message."),
  compile(args, compiler) {
    const version = String(args.version) as Version;
    const [actionIn, envelope, callOf] = [
      compiler.text(args.action),
      compileEnvelope(args, compiler),
      compileCall(args, compiler),
    ];
    compiler.later(async () => void (await libxml.load()));
    return (query: Query, client: HttpClient) => {
      const action = actionIn(query);
      const call = callOf(query, client, 'POST', () => envelope(query, { version, action }));
      if (version === '1.1' && !call.headers.has('soapaction')) call.headers.set('soapaction', quote(action));
      return client.send(call, client.endpoint.settings.followRedirects, query, toSoapMessage);
    };
  },
});
