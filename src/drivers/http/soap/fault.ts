import { z } from 'zod';
import { escapeXml } from '../../../expressions/index.js';
import { text, type Compiler, type Query } from '../../../symbols/index.js';
import { compileFragment, element, type Version } from './write.js';

export const faultSchema = z.strictObject({
  code: z
    .enum(['Client', 'Sender', 'Server', 'Receiver', 'MustUnderstand', 'VersionMismatch'])
    .default('Server')
    .describe('Client and Sender are one code, as are Server and Receiver: each version gets its own word.'),
  reason: text,
  detail: z.string().optional().describe('XML, or the file that holds it.'),
});

const WORDS: Readonly<Record<Version, Readonly<Record<string, string>>>> = {
  '1.1': { Sender: 'Client', Receiver: 'Server' },
  '1.2': { Client: 'Sender', Server: 'Receiver' },
};

/** The Fault element, and the HTTP status that goes with it. */
export function compileFault(
  args: z.output<typeof faultSchema>,
  compiler: Compiler,
): (query: Query, version: Version) => { xml: string; status: number } {
  const [reasonIn, detailIn] = [compiler.text(args.reason), compileFragment(args.detail, compiler)];
  return (query, version) => {
    const code = `soap:${WORDS[version][args.code] ?? args.code}`;
    const [reason, detail] = [escapeXml(reasonIn(query)), detailIn(query)];
    const parts =
      version === '1.1'
        ? [element('faultcode', code), `<faultstring>${reason}</faultstring>`, element('detail', detail)]
        : [
            element('soap:Code', element('soap:Value', code)),
            element('soap:Reason', `<soap:Text xml:lang="en">${reason}</soap:Text>`),
            element('soap:Detail', detail),
          ];
    return { xml: element('soap:Fault', parts.join('')), status: code === 'soap:Sender' ? 400 : 500 };
  };
}
