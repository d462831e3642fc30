/** The response of a simulated server, as `respond` and `stub` write it. */
import { z } from 'zod';
import { StateglassError } from '../../../errors.js';
import { duration, type Compiler, type Query } from '../../../symbols/index.js';
import { compileContent, compileOutgoing, contentShape, framingShape } from '../content/outgoing.js';
import { atMostOne, type MakeContent } from '../content/simple.js';
import { showSent, toWire, type HeaderMap } from '../headers.js';
import { compileFault, faultSchema } from '../soap/fault.js';
import { compileEnvelope, envelopeShape, type Version } from '../soap/write.js';
import type { Call } from './calls.js';

const STATUS_ADVICE = 'A status is a number from 200 to 599.';
const isStatus = (status: unknown): boolean => /^[2-5]\d\d$/.test(String(status));

/**
 * The projects, by their compiler's context, in which a reply hangs up. Many clients repeat a request when a connection
 * that they have used before closes, so there each response ends its connection.
 */
const hangingUp = new WeakSet<object>();

export const replyShape = {
  status: z.union([z.int(), z.string()]).optional().describe('By default 200, or that of the SOAP fault.'),
  ...framingShape,
  ...contentShape,
  soap: z
    .strictObject({ ...envelopeShape, fault: faultSchema.optional() })
    .optional()
    .describe("The body, as a SOAP message of the request's version."),
  delay: duration.optional().describe('How long to wait first.'),
  hangUp: z.literal(true).optional().describe('Closes the connection, with no response.'),
};

/** The result is given a query whose last message is the call's. It gives false if the caller has gone. */
export function compileReply(
  args: z.output<z.ZodObject<typeof replyShape>>,
  compiler: Compiler,
): (query: Query, call: Call) => Promise<boolean> {
  atMostOne(args, [...Object.keys(contentShape), 'soap', 'hangUp'], compiler);
  atMostOne(args.soap ?? {}, ['body', 'fault'], compiler);
  if (args.hangUp) hangingUp.add(compiler.context);
  const ownStatus = args.status === undefined ? undefined : compiler.template(String(args.status));
  if (ownStatus?.constant !== undefined && !isStatus(ownStatus.constant))
    throw compiler.mistake(STATUS_ADVICE, args.status);
  const [outgoing, plain] = [compileOutgoing(args, compiler), compileContent(args, compiler)];
  const envelope = args.soap && compileEnvelope(args.soap, compiler);
  const faultIn = args.soap?.fault && compileFault(args.soap.fault, compiler);

  const send = (query: Query, { message, response }: Call): void => {
    const version = (message.fields?.soapVersion ?? '1.1') as Version;
    const fault = faultIn?.(query, version);
    const content: MakeContent | undefined = envelope
      ? () => envelope(query, { version, fault: fault?.xml })
      : plain;
    const status = ownStatus?.text(query) ?? fault?.status ?? 200;
    if (!isStatus(status)) throw new StateglassError('SYSTEM_ERROR', STATUS_ADVICE);
    const headers: HeaderMap = new Map();
    const body = Buffer.from(outgoing(query, headers, content) ?? '');
    if (Number(status) !== 204 && !headers.has('content-length') && !headers.has('transfer-encoding'))
      headers.set('content-length', String(body.length));
    if (hangingUp.has(compiler.context) && !headers.has('connection')) headers.set('connection', 'close');
    query.trace('sent', () => showSent(String(status), headers, body));
    response.writeHead(Number(status), toWire(headers)).end(body);
  };

  return async (query, call) => {
    const { response } = call;
    try {
      if (args.delay) await query.sleep(args.delay);
      if (response.destroyed) return false;
      if (args.hangUp) response.destroy();
      else send(query, call);
      return true;
    } catch (thrown) {
      if (!response.headersSent) response.writeHead(query.signal.aborted ? 503 : 500).end();
      throw thrown;
    }
  };
}
