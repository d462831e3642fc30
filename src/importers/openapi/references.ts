/** Finds what a `$ref` names: a JSON pointer or an `$anchor`, in a file or in a schema with an `$id`. */
import { unescape } from 'node:querystring';
import { StateglassError } from '../../errors.js';
import { pointerKey } from '../../escapes.js';
import type { Path } from '../../expressions/index.js';
import { isMapping } from '../../symbols/schemas.js';
import type { Files } from './files.js';
import type { File } from './parse.js';
import { isLocal, keyOf, resolveUrl } from './urls.js';

/** A value and where it is written. */
export interface Located {
  readonly value: unknown;
  readonly file: File;
  readonly path: Path;
}

export function childOf({ value, file, path }: Located, key: string | number): Located {
  const has = typeof value === 'object' && value !== null && Object.hasOwn(value, key);
  return {
    value: has ? (value as Record<string, unknown>)[key] : undefined,
    file,
    path: [...path, Array.isArray(value) ? Number(key) : key],
  };
}

const topOf = (file: File): Located => ({ value: file.value, file, path: [] });

export class References {
  readonly #files: Files;
  #identified: Map<string, Located> | undefined;

  constructor(files: Files) {
    this.#files = files;
  }

  /** The top of the main file. */
  get top(): Located {
    return topOf(this.#files.main);
  }

  /** What the `$ref` at `from` leads to, or else the reason, without a place. */
  find(from: Located): Located | StateglassError {
    const reference = from.value as string;
    const scope = scopeOf(from);
    // Many documents have an `$id` and still mean their pointers from the top of the file.
    const inScope = scope === from.file.url ? undefined : this.#findFrom(scope, reference, from.file);
    if (inScope && !(inScope instanceof Error)) return inScope;
    const inFile = this.#findFrom(from.file.url, reference, from.file);
    if (inFile && !(inFile instanceof Error)) return inFile;
    const shown = reference.replace(/(?<=\/\/)[^/]*@|\?[^#]*/g, '');
    const reason = inScope ?? inFile;
    return reason
      ? new StateglassError(reason.code, `The $ref to ${shown} cannot be followed. ${reason.message}`)
      : new StateglassError('INVALID_FILE', `The document has nothing at ${shown}.`);
  }

  #findFrom(base: URL, reference: string, own: File): Located | StateglassError | undefined {
    const [address = '', fragment = ''] = reference.split(/#(.*)/s);
    const url = address === '' ? base : resolveUrl(address, base);
    if (!url) return undefined;
    if (isLocal(url) && !isLocal(own.url))
      return new StateglassError('INVALID_FILE', 'A document from a URL may not read local files.');
    const file = url === own.url ? own : this.#files.all.get(keyOf(url));
    const top = file && !(file instanceof Error) ? topOf(file) : this.#identifiedAs(keyOf(url));
    if (!top) return file as StateglassError | undefined;
    if (fragment !== '' && !/^(\/|%2f)/i.test(fragment))
      return this.#identifiedAs(`${keyOf(scopeOf(top))}#${fragment}`);
    const target = fragment
      .split('/')
      .slice(1)
      .map((key) => pointerKey(unescape(key)))
      .reduce(childOf, top);
    return target.value === undefined ? undefined : target;
  }

  #identifiedAs(key: string): Located | undefined {
    if (!this.#identified) {
      const identified = (this.#identified = new Map<string, Located>());
      const visit = (at: Located, outer: URL): void => {
        const { value } = at;
        if (!isMapping(value) && !Array.isArray(value)) return;
        const scope = scopeIn(value, outer);
        if (scope !== outer) identified.set(keyOf(scope), at);
        for (const [name, inner] of Object.entries(value)) {
          if (typeof inner === 'object') visit(childOf(at, name), scope);
          else if (name === '$anchor' || name === '$dynamicAnchor')
            identified.set(`${keyOf(scope)}#${inner}`, at);
        }
      };
      for (const file of new Set(this.#files.all.values()))
        if (!(file instanceof Error)) visit(topOf(file), file.url);
    }
    return this.#identified.get(key);
  }
}

/** The URL that references at a place are relative to. */
function scopeOf({ file, path }: Located): URL {
  let value = file.value;
  let scope = scopeIn(value, file.url);
  for (const step of path) {
    value = (value as Record<string, unknown> | undefined)?.[step];
    scope = scopeIn(value, scope);
  }
  return scope;
}

/** Some generators write a pointer as `$id`, which opens no scope. */
function scopeIn(value: unknown, outer: URL): URL {
  const id = isMapping(value) ? value.$id : undefined;
  return (typeof id === 'string' && /^[^#]/.test(id) && resolveUrl(id, outer)) || outer;
}
