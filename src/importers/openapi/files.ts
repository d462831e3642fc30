/**
 * Reads a document's files. json-schema-ref-parser finds those that a `$ref` names. They are not merged into one, so
 * each value keeps its file and line, and a file that cannot be read does no harm until a `$ref` to it is followed.
 */
import { stat } from 'node:fs/promises';
import { isAbsolute, relative } from 'node:path';
import { unescape } from 'node:querystring';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { refuseArgument, StateglassError } from '../../errors.js';
import { readText } from '../../formats/decode.js';
import { isMapping } from '../../symbols/schemas.js';
import { httpUrlOf } from '../hosts.js';
import { download, nameOf } from './download.js';
import { parse, type Parsed } from './parse.js';

/** Of one file, and of all together. */
const BYTE_LIMIT = 64 * 2 ** 20;
const FILE_LIMIT = 5000;
const MILLISECONDS = { each: 30_000, all: 120_000 };
const AT_ONCE = 6;

/** Finds a `$ref` to anything but a place in the same file. */
const OUTWARD = /\$ref["']?\s*:\s*["']?[^#"'\s]/;

export interface File extends Parsed {
  /** Where it came from, after redirects. */
  readonly url: URL;
}

export interface Files {
  readonly main: File;
  /** By `keyOf`. For a file that was not read, this has the reason. */
  readonly all: ReadonlyMap<string, File | StateglassError>;
}

/** The same for all spellings of a file's URL. */
export const keyOf = (url: URL): string => unescape(nameOf(url)) + url.search;

export const resolveUrl = (reference: string, base: URL): URL | undefined =>
  URL.canParse(reference, base.href) ? new URL(reference, base) : undefined;

export const isLocal = (url: URL): boolean => url.protocol === 'file:';

export async function readFiles(source: string, allowedHosts: readonly string[]): Promise<Files> {
  const allowed = allowedHosts.map(hostTest);
  const given = httpUrlOf(source);
  if (!given && /^https?:\/\//i.test(source))
    refuseArgument('The address of the document is not a valid URL.');
  const { text, url } = given
    ? await download(given, { maxBytes: BYTE_LIMIT, milliseconds: MILLISECONDS.each })
    : { text: await readText(source, BYTE_LIMIT), url: pathToFileURL(source) };
  const main = { ...parse(text, given ? nameOf(url) : source), url };
  const all = new Map<string, File | StateglassError>([[keyOf(url), main]]);
  if (!OUTWARD.test(text)) return { main, all };

  const deadline = Date.now() + MILLISECONDS.all;
  let size = text.length;
  let count = 1;
  const objectionTo = (to: URL): string | undefined =>
    (given && [given.origin, url.origin].includes(to.origin)) || allowed.some((test) => test(to))
      ? undefined
      : `Nothing is fetched from ${to.host} unless you add --allow-host ${to.host}.`;

  const read = async (from: URL): Promise<File> => {
    if (++count > FILE_LIMIT || size > BYTE_LIMIT) {
      const limits = `${FILE_LIMIT} files or ${BYTE_LIMIT / 2 ** 20} MB`;
      throw new StateglassError('LIMIT_EXCEEDED', `The document has passed the limit of ${limits}.`);
    }
    if (isLocal(from) && !given) {
      const path = pathOf(from, source);
      const text = await readRegularFile(path);
      size += text.length;
      return { ...parse(text, path), url: from };
    }
    const objection = httpUrlOf(from.href) ? objectionTo(from) : 'Only files and HTTP addresses are read.';
    if (objection !== undefined) throw new StateglassError('INVALID_FILE', objection);
    const milliseconds = Math.max(0, Math.min(MILLISECONDS.each, deadline - Date.now()));
    const { text, url } = await download(from, {
      maxBytes: BYTE_LIMIT,
      milliseconds,
      login: given,
      objectionTo,
    });
    size += text.length;
    return { ...parse(text, nameOf(url)), url };
  };

  const queues = Array.from({ length: AT_ONCE }, (): Promise<unknown> => Promise.resolve());
  await crawl(main, async (from) => {
    const key = keyOf(from);
    const turn = queues.shift()!.then(() => all.get(key) ?? read(from).catch(ownError));
    queues.push(turn);
    const file = await turn;
    all.set(key, file);
    if (!(file instanceof Error)) all.set(keyOf(file.url), file);
    return file;
  });
  return { main, all };
}

/** Calls `load` for each file that `main` leads to. */
async function crawl(main: File, load: (url: URL) => Promise<File | StateglassError>): Promise<void> {
  const { $RefParser } = await import('@apidevtools/json-schema-ref-parser');
  const read = async ({
    url,
    reference,
    baseUrl,
  }: {
    url: string;
    reference?: string;
    baseUrl?: string;
  }): Promise<object> => {
    const base = resolveUrl(baseUrl ?? '', main.url) ?? main.url;
    const from = resolveUrl(reference ?? url, base);
    const file = from && (await load(from));
    if (!file || file instanceof Error) return {};
    // What a redirected file refers to is relative to where it came from.
    return keyOf(file.url) === keyOf(from) ? outlineOf(file) : { $ref: file.url.href };
  };
  await new $RefParser().resolve(main.url.href, outlineOf(main), {
    resolve: { file: false, http: false, own: { canRead: true, read } },
    parse: {
      json: false,
      yaml: false,
      text: false,
      binary: false,
      own: { canParse: true, allowEmpty: true, parse: ({ data }: { data: unknown }) => data },
    },
  });
}

/** The keys under which a mapping's own keys are names, and so may be "example". */
const NAMED = ['properties', 'schemas', 'definitions', '$defs', 'parameters', 'responses', 'requestBodies'];

/** A copy of a file without what must not be followed: examples, broken URLs, and a remote file's links to local ones. */
function outlineOf(file: File): object {
  const isKept = (key: string, value: unknown, parent: string): boolean => {
    if (typeof value === 'string' && (key === '$ref' || key === '$id')) {
      const url = resolveUrl(value, file.url);
      return url !== undefined && (isLocal(file.url) || !isLocal(url));
    }
    return typeof value === 'object'
      ? parent === '' || NAMED.includes(parent) || !DATA.includes(key)
      : key === 'openapi';
  };
  const copy = (value: unknown, name: string): unknown =>
    isMapping(value) || Array.isArray(value)
      ? Object.fromEntries(
          Object.entries(value)
            .filter(([key, inner]) => isKept(key, inner, name))
            .map(([key, inner]) => [key, copy(inner, key)]),
        )
      : value;
  return isMapping(file.value) || Array.isArray(file.value) ? (copy(file.value, '') as object) : {};
}

const DATA = ['example', 'x-example', 'value', 'const'];

/** `host` may have a port, and then no other port is allowed. */
function hostTest(host: string): (url: URL) => boolean {
  const bare = host.replace(/^https?:\/\//i, '').replace(/\/.*/, '');
  const { hostname } =
    httpUrlOf(`http://${bare}`) ??
    refuseArgument('--allow-host takes a host, such as example.com or localhost:8080.');
  const port = /:(\d+)$/.exec(bare)?.[1];
  return (url) =>
    url.hostname === hostname &&
    (port === undefined || port === (url.port || (url.protocol === 'https:' ? '443' : '80')));
}

/** Relative to the working folder, if the main file was given so. */
function pathOf(url: URL, source: string): string {
  if (url.host !== '')
    throw new StateglassError('INVALID_FILE', `Files on the host ${url.host} are not read.`);
  // A percent sign that starts no escape is part of the name.
  const path = fileURLToPath(
    `file://${url.pathname
      .split('/')
      .map((part) => encodeURI(unescape(part)).replace(/[#?]/g, encodeURIComponent))
      .join('/')}`,
  );
  return isAbsolute(source) ? path : relative('', path);
}

/** A pipe or a device could keep the import waiting for ever. */
async function readRegularFile(path: string): Promise<string> {
  const status = await stat(path).catch(() => undefined);
  if (status?.isFile() === false)
    throw new StateglassError('FILE_ACCESS', 'This is not a file.', { place: { file: path } });
  return readText(path, BYTE_LIMIT);
}

function ownError(thrown: unknown): StateglassError {
  if (thrown instanceof StateglassError) return thrown;
  throw thrown;
}
