/** The headers and the body of a request or of a simulated response. */
import { z } from 'zod';
import type { Compiler, Query } from '../../../symbols/index.js';
import { pairsOf, parameters, removes, setHeaders, single, type HeaderMap } from '../headers.js';
import { COMPRESSORS } from './compression.js';
import { compileFormParts, joinParts, multipartSchema } from './multipart.js';
import { atMostOne, compileSimple, simpleShape, type MakeContent } from './simple.js';

export const contentShape = {
  ...simpleShape,
  form: parameters.optional().describe('The body, as the fields of a form.'),
  multipart: multipartSchema.optional().describe('The body, as a form whose fields may be files.'),
};

export const framingShape = {
  headers: parameters.optional().describe('Headers. Null removes one that the endpoint has.'),
  compress: z.enum(['gzip', 'deflate', 'br']).optional().describe('Compresses the body.'),
};

type ContentArgs = z.output<z.ZodObject<typeof contentShape>>;

/** Nothing if `args` gives no body. */
export function compileContent(args: ContentArgs, compiler: Compiler): MakeContent | undefined {
  atMostOne(args, Object.keys(contentShape), compiler);
  if (args.form) {
    const fields = compiler.value(args.form);
    return (query, type = 'application/x-www-form-urlencoded') => ({
      type,
      body: new URLSearchParams(pairsOf(fields(query))).toString(),
    });
  }
  if (!args.multipart) return compileSimple(args, compiler);
  const parts = compileFormParts(args.multipart, compiler);
  return (query, type) =>
    joinParts(parts(query), type?.startsWith('multipart/') ? type : 'multipart/form-data');
}

/** The result adds the step's headers to those that it is given, and makes the body. */
export function compileOutgoing(
  { headers: written, compress }: z.output<z.ZodObject<typeof framingShape>>,
  compiler: Compiler,
): (query: Query, headers: HeaderMap, content: MakeContent | undefined) => string | Buffer | undefined {
  const own = written && compiler.value(written);
  const untyped = removes(written, 'content-type');
  return (query, headers, content) => {
    setHeaders(headers, own?.(query));
    if (!content) return undefined;
    const { type, body } = content(query, single(headers.get('content-type')));
    if (!untyped) headers.set('content-type', type);
    if (!compress) return body;
    headers.set('content-encoding', compress);
    return COMPRESSORS[compress](body);
  };
}
