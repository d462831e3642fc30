/**
 * Reads a document's files. They are not merged into one, so each value keeps its file and line, and a file that cannot
 * be read does no harm until a `$ref` to it is followed.
 */
import { stat } from 'node:fs/promises';
import { isAbsolute, relative } from 'node:path';
import { unescape } from 'node:querystring';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { refuseArgument, StateglassError } from '../../errors.js';
import { readText } from '../../formats/decode.js';
import { httpUrlOf } from '../hosts.js';
import { crawl } from './crawl.js';
import { download } from './download.js';
import { parse, type File } from './parse.js';
import { hostTest, isLocal, keyOf, nameOf } from './urls.js';

/** Of one file, and of all together. */
const BYTE_LIMIT = 64 * 2 ** 20;
const FILE_LIMIT = 5000;
/** Of all files that the first refers to, with aliases expanded. */
const VALUE_LIMIT = 4_000_000;
const MILLISECONDS = { each: 30_000, all: 120_000 };
const AT_ONCE = 6;

/** Finds a `$ref` to anything but a place in the same file. */
const OUTWARD = /\$ref["']?\s*:\s*["']?[^#"'\s]/;

export interface Files {
  readonly main: File;
  /** By `keyOf`. For a file that was not read, this has the reason. */
  readonly all: ReadonlyMap<string, File | StateglassError>;
}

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
  const used = { files: 1, bytes: text.length, values: 0 };
  const take = (text: string, name: string, url: URL): File => {
    used.bytes += text.length;
    const file = { ...parse(text, name), url };
    used.values += countValues(file.value);
    return file;
  };
  const objectionTo = (to: URL): string | undefined =>
    (given && [given.origin, url.origin].includes(to.origin)) || allowed.some((test) => test(to))
      ? undefined
      : `Nothing is fetched from ${to.host} unless you add --allow-host ${to.host}.`;

  const read = async (from: URL): Promise<File> => {
    if (++used.files > FILE_LIMIT || used.bytes > BYTE_LIMIT || used.values > VALUE_LIMIT) {
      const limits = `${FILE_LIMIT} files, ${BYTE_LIMIT / 2 ** 20} MB or ${VALUE_LIMIT.toLocaleString('en')} values`;
      throw new StateglassError('LIMIT_EXCEEDED', `The document has passed the limit of ${limits}.`);
    }
    if (isLocal(from) && !given) {
      const path = pathOf(from, source);
      return take(await readRegularFile(path), path, from);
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
    return take(text, nameOf(url), url);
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

/** Relative to the working folder, if the main file was given so. */
function pathOf(url: URL, source: string): string {
  if (url.host !== '')
    throw new StateglassError('INVALID_FILE', `Files on the host ${url.host} are not read.`);
  if (/%(2f|5c|00)/i.test(url.pathname))
    throw new StateglassError('INVALID_FILE', 'No file has such a name.');
  // A percent sign that starts no escape is part of the name.
  const path = fileURLToPath(`file://${unescape(url.pathname).replace(/[%#?\s]/g, encodeURIComponent)}`);
  return isAbsolute(source) ? path : relative('', path);
}

/** A pipe or a device could keep the import waiting for ever. */
async function readRegularFile(path: string): Promise<string> {
  const status = await stat(path).catch(() => undefined);
  if (status?.isFile() === false)
    throw new StateglassError('FILE_ACCESS', 'This is not a file.', { place: { file: path } });
  return readText(path, BYTE_LIMIT);
}

function countValues(value: unknown): number {
  const inner: unknown[] = typeof value === 'object' && value !== null ? Object.values(value) : [];
  return inner.reduce((sum: number, one) => sum + countValues(one), 1);
}

function ownError(thrown: unknown): StateglassError {
  if (thrown instanceof StateglassError) return thrown;
  throw thrown;
}
