/** Finds what a `$ref` names: a file, a schema with that `$id`, and in either an anchor or a JSON Pointer. */
import { posix } from 'node:path';
import { percentDecoded, pointerKey } from '../../../escapes.js';
import { MAX_DEPTH, own } from '../../../expressions/index.js';
import { didYouMean } from '../../../suggest.js';
import { isMapping } from '../../schemas.js';
import { dialectOfFile, namedDialect, type Dialect, type Schema } from './dialects.js';
import { metaSchema } from './files.js';
import { DATA, SCHEMAS_BY_NAME } from './keywords.js';

/** A document, or a schema in one that has its own `$id`. A `#` in a reference stands for the nearest of these. */
export interface Resource {
  readonly root: Schema;
  readonly dialect: Dialect;
  /** The file that holds it. Empty for a schema that is written in place. */
  readonly file: string;
  /** Leads from the top of the file to `root`. */
  readonly pointer: string;
  /** The base of its references, as a URI and as a path in the project. */
  readonly uri: string;
  readonly path: string;
  readonly anchors: Map<string, Target>;
  /** `$recursiveAnchor` has the empty name. */
  readonly dynamicAnchors: Map<string, Target>;
}

export interface Target {
  readonly schema: unknown;
  readonly resource: Resource;
  /** From the top of the file. */
  readonly pointer: string;
}

export const placeOf = ({ resource, pointer }: Target): string => `${resource.file}#${pointer}`;

export const below = (pointer: string, key: string | number): string =>
  `${pointer}/${String(key).replaceAll('~', '~0').replaceAll('/', '~1')}`;

function split(reference: string): [address: string, fragment: string] {
  const [address = '', ...rest] = reference.split('#');
  return [address, percentDecoded(rest.join('#'))];
}

const absolute = (address: string, base: string): string =>
  URL.canParse(address, base) ? new URL(address, base).href : address;

/** Where a copy of what `address` names would be in the project. */
function pathOf(address: string, base: Pick<Resource, 'uri' | 'path'>): string | undefined {
  const [uri, folder] = [absolute(address, base.uri), absolute('.', base.uri)];
  const relative = /^https?:/.test(uri) && uri.startsWith(folder) ? uri.slice(folder.length) : address;
  return URL.canParse(relative)
    ? undefined
    : posix.join(base.path.replace(/[^/]*$/, ''), percentDecoded(relative));
}

export class Resolver {
  readonly #read: (file: string) => Schema;
  readonly #byFile = new Map<string, Resource>();
  readonly #byId = new Map<string, Resource>();
  readonly #byRoot = new Map<unknown, Resource>();

  constructor(read: (file: string) => Schema) {
    this.#read = read;
  }

  open(file: string, referrer?: Dialect): Resource {
    const known = this.#byFile.get(posix.normalize(file));
    if (known) return known;
    const root = this.#read(file);
    const resource = this.add(root, file, dialectOfFile(root, referrer));
    this.#byFile.set(posix.normalize(file), resource);
    return resource;
  }

  add(root: Schema, file: string, dialect: Dialect): Resource {
    const base = { uri: `file:///${file.split('/').map(encodeURIComponent).join('/')}`, path: file };
    const [id] = split(idOf(root, dialect));
    const resource = this.#declare({ root, dialect, file, pointer: '', ...base }, id);
    this.#index({ schema: root, resource, pointer: '' }, 0);
    return resource;
  }

  /** The part of a schema under `key`, which may be a resource of its own. */
  child({ schema, resource, pointer }: Target, key: string): Target {
    const part = own(schema as Schema, key);
    const embedded = this.#byRoot.get(part);
    const isHere = embedded?.file === resource.file;
    return { schema: part, resource: isHere ? embedded : resource, pointer: below(pointer, key) };
  }

  resolve(reference: string, base: Resource, depth = 0): Target {
    const [address, fragment] = split(reference);
    const resource = address ? this.#find(address, base) : base;
    let target: Target = { schema: resource.root, resource, pointer: resource.pointer };
    if (fragment === '' || (fragment === '/' && !Object.hasOwn(resource.root, ''))) return target;
    if (!fragment.startsWith('/'))
      return resource.anchors.get(fragment) ?? missing(reference, target, fragment, resource.anchors.keys());
    for (const step of fragment.slice(1).split('/')) {
      const key = pointerKey(step);
      // In OpenAPI, the response on the way to a schema is often a reference itself.
      while (isMapping(target.schema) && !Object.hasOwn(target.schema, key) && depth++ < MAX_DEPTH) {
        if (typeof target.schema.$ref !== 'string') break;
        target = this.resolve(target.schema.$ref, target.resource, depth);
      }
      const keys = typeof target.schema === 'object' ? Object.keys(target.schema ?? {}) : [];
      target = keys.includes(key) ? this.child(target, key) : missing(reference, target, key, keys);
    }
    return target;
  }

  #find(address: string, base: Resource): Resource {
    const uri = absolute(address, base.uri);
    const known = this.#byId.get(uri);
    if (known) return known;
    const meta = metaSchema(uri);
    if (meta) return this.add(meta, uri, dialectOfFile(meta));
    const path = pathOf(address, base);
    if (path === undefined) throw new Error(`${uri} is not a file. Keep a copy beside the schema`);
    return this.open(path, base.dialect);
  }

  #declare(parts: Omit<Resource, 'anchors' | 'dynamicAnchors'>, id: string): Resource {
    const uri = id ? absolute(id, parts.uri) : parts.uri;
    const resource = { ...parts, uri, anchors: new Map(), dynamicAnchors: new Map() };
    if (id && !this.#byId.has(uri)) this.#byId.set(uri, resource);
    this.#byRoot.set(parts.root, resource);
    return resource;
  }

  /** Notes the ids and anchors. Schemas may stand under any key, as they do in OpenAPI. */
  #index(target: Target, depth: number, keysAreNames = false): void {
    const { schema, pointer } = target;
    let { resource } = target;
    if (typeof schema !== 'object' || schema === null) return;
    if (depth > MAX_DEPTH)
      throw new Error(`${resource.file || 'it'} is nested more than ${MAX_DEPTH} deep, or holds itself`);
    if (isMapping(schema) && !keysAreNames) {
      const dialect = namedDialect(schema.$schema) ?? resource.dialect;
      const ignored = dialect.refOnly && schema.$ref !== undefined;
      const [id, anchor] = split(ignored ? '' : idOf(schema, dialect));
      if (depth > 0 && id) {
        const path = pathOf(id, resource) ?? resource.path;
        resource = this.#declare({ ...resource, root: schema, dialect, pointer, path }, id);
      }
      const here = { schema, resource, pointer };
      for (const name of [anchor, schema.$anchor, schema.$dynamicAnchor])
        if (typeof name === 'string' && name) resource.anchors.set(name, here);
      if (typeof schema.$dynamicAnchor === 'string') resource.dynamicAnchors.set(schema.$dynamicAnchor, here);
      if (schema.$recursiveAnchor === true && schema === resource.root) resource.dynamicAnchors.set('', here);
    }
    for (const [key, part] of Object.entries(schema)) {
      if (!keysAreNames && DATA.has(key)) continue;
      const next = { schema: part as unknown, resource, pointer: below(pointer, key) };
      this.#index(next, depth + 1, !keysAreNames && SCHEMAS_BY_NAME.has(key));
    }
  }
}

function idOf(schema: Schema, { plainId }: Dialect): string {
  const id = schema.$id ?? (plainId ? schema.id : undefined);
  return typeof id === 'string' ? id : '';
}

function missing(reference: string, at: Target, key: string, known: Iterable<string>): never {
  throw new Error(`${reference} leads nowhere: ${placeOf(at)} has no "${key}".${didYouMean(key, known)}`);
}
