/** Fetches one file of a document. */
import { isUtf8 } from 'node:buffer';
import { unescape } from 'node:querystring';
import { messageOf, StateglassError, type ErrorCode } from '../../errors.js';
import { cleanText, decodeText } from '../../formats/decode.js';
import { httpUrlOf } from '../hosts.js';
import { nameOf } from './urls.js';

const REDIRECT_LIMIT = 10;
const REDIRECTS = [301, 302, 303, 307, 308];
const LOGIN_ADVICE = ' Put user:password@ before the host, or download the document and give the file.';
const REASONS: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'the connection is refused. Is the server running?',
  ENOTFOUND: 'the name of the host is not known.',
  ERR_SSL_WRONG_VERSION_NUMBER: 'the server does not speak TLS. Try http://.',
};

export interface DownloadOptions {
  readonly maxBytes: number;
  readonly milliseconds: number;
  /** Its user and password are sent as Basic, to its own origin alone. */
  readonly login?: URL | undefined;
  /** Why a redirect to `url` is not followed, if it is not. */
  readonly objectionTo?: (url: URL) => string | undefined;
}

/** The text at `start`, and the URL that it came from in the end. */
export async function download(start: URL, options: DownloadOptions): Promise<{ text: string; url: URL }> {
  const file = nameOf(start);
  const refuse = (reason: string, code: ErrorCode = 'FILE_ACCESS'): never => {
    throw new StateglassError(code, `The document cannot be fetched: ${reason}`, { place: { file } });
  };
  const { maxBytes, milliseconds } = options;
  const signal = AbortSignal.timeout(milliseconds);
  const finished = new AbortController();
  signal.addEventListener('abort', () => finished.abort());
  try {
    let url = start;
    for (let redirects = 0; redirects <= REDIRECT_LIMIT; redirects++) {
      const login = [url, start, options.login].find((one) => one?.origin === url.origin && hasLogin(one));
      url = Object.assign(new URL(url), { username: '', password: '', hash: '' });
      const response = await fetch(url, {
        headers: headersOf(login),
        redirect: 'manual',
        signal: finished.signal,
      });
      const { status, headers } = response;
      const location = REDIRECTS.includes(status) ? headers.get('location') : null;
      if (location !== null) {
        url = httpUrlOf(new URL(location, url).href) ?? refuse('it redirects to something other than HTTP.');
        const objection = options.objectionTo?.(url);
        if (objection !== undefined) refuse(`it redirects. ${objection}`);
        continue;
      }
      if (!response.ok)
        refuse(`the server answers ${status}.${[401, 403].includes(status) ? LOGIN_ADVICE : ''}`);
      const chunks: Uint8Array[] = [];
      let size = 0;
      for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
        if ((size += chunk.length) > maxBytes)
          refuse(`it is larger than the limit of ${maxBytes / 2 ** 20} MB.`, 'LIMIT_EXCEEDED');
        chunks.push(chunk);
      }
      return { text: decode(Buffer.concat(chunks), headers.get('content-type') ?? '', file), url };
    }
    return refuse(`it redirects more than the limit of ${REDIRECT_LIMIT} times.`);
  } catch (thrown) {
    if (thrown instanceof StateglassError) throw thrown;
    if (signal.aborted) refuse(`it did not arrive within ${Math.ceil(milliseconds / 1000)} s.`);
    const cause = ((thrown as Error).cause ?? thrown) as NodeJS.ErrnoException;
    return refuse(REASONS[cause.code ?? ''] ?? `${messageOf(cause).trim() || cause.code}.`);
  } finally {
    finished.abort(); // closes the bodies that were not read
  }
}

const hasLogin = (url: URL): boolean => url.username !== '' || url.password !== '';

function headersOf(login: URL | undefined): Record<string, string> {
  const accept = 'application/json, application/yaml, */*;q=0.5';
  if (!login) return { accept };
  return {
    accept,
    authorization: `Basic ${Buffer.from(unescape(`${login.username}:${login.password}`)).toString('base64')}`,
  };
}

/** Servers often name a charset that they do not use, so it counts only for bytes that are not UTF-8. */
function decode(bytes: Buffer, type: string, file: string): string {
  const charset = /;\s*charset="?([\w-]+)/i.exec(type)?.[1];
  if (charset === undefined || /^utf/i.test(charset) || isUtf8(bytes)) return decodeText(bytes, file);
  try {
    return cleanText(new TextDecoder(charset).decode(bytes, { stream: true }));
  } catch {
    return decodeText(bytes, file); // the charset is not known
  }
}
