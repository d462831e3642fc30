/** The heavy libraries, none of which is loaded until a compiled expression needs it. */
import { createRequire } from 'node:module';

interface Packages {
  re2js: typeof import('re2js');
  luxon: typeof import('luxon');
  'json-p3': typeof import('json-p3');
  ajv: typeof import('ajv');
  'ajv/dist/2019.js': typeof import('ajv/dist/2019.js');
  'ajv/dist/2020.js': typeof import('ajv/dist/2020.js');
  'ajv-draft-04': typeof import('ajv-draft-04');
  'ajv-formats': typeof import('ajv-formats');
  parse5: typeof import('parse5');
}

const require = createRequire(import.meta.url);

/** A package that can be loaded on the spot, so that a mistake is found while its text is being compiled. */
export function onDemand<K extends keyof Packages>(name: K): () => Packages[K] {
  let loaded: Packages[K] | undefined;
  return () => (loaded ??= require(name) as Packages[K]);
}

/** A WebAssembly library, which has to be awaited once: `Language.prepare` does that. */
export function awaited<T>(start: () => Promise<T>): { load: () => Promise<T>; get: () => T } {
  let loading: Promise<T> | undefined;
  let loaded: T | undefined;
  return {
    load: () => (loading ??= start().then((library) => (loaded = library))),
    get() {
      if (loaded === undefined) throw new Error('An expression was evaluated before prepare() had finished.');
      return loaded;
    },
  };
}
