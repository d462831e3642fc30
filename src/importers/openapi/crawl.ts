/** Finds the files that a document refers to, with json-schema-ref-parser. Reading and parsing them is left to the caller. */
import type { StateglassError } from '../../errors.js';
import { isMapping } from '../../symbols/schemas.js';
import { $RefParser } from './libraries.js';
import type { File } from './parse.js';
import { isLocal, keyOf, resolveUrl } from './urls.js';

/** Calls `load` for each file that `main` leads to. */
export async function crawl(main: File, load: (url: URL) => Promise<File | StateglassError>): Promise<void> {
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

const DATA = ['example', 'x-example', 'value', 'const'];
/** The keys under which a mapping's own keys are names, and so may be "example". */
const NAMED = ['properties', 'schemas', 'definitions', '$defs', 'parameters', 'responses', 'requestBodies'];

/** A copy of a file without what must not be followed: examples, URLs of no file, and a remote file's links to local ones. */
function outlineOf(file: File): object {
  const isKept = (key: string, value: unknown, parent: string): boolean => {
    if (typeof value === 'string' && (key === '$ref' || key === '$id')) {
      const url = resolveUrl(value, file.url);
      return url !== undefined && (isLocal(url) ? isLocal(file.url) : /^https?:$/.test(url.protocol));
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
