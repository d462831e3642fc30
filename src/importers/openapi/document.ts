/** An OpenAPI document, read leniently: what is missing, or of the wrong kind, reads as empty. */
import { StateglassError, type ErrorCode } from '../../errors.js';
import type { Path } from '../../expressions/index.js';
import { readText } from '../../formats/decode.js';
import { parseYaml } from '../../project/yaml.js';
import type { Locate } from '../../symbols/context.js';
import { isMapping } from '../../symbols/schemas.js';

const DOCUMENT_BYTES = 16 * 2 ** 20;
const REFERENCE_LIMIT = 32;

interface Whole {
  readonly root: unknown;
  readonly locate: Locate;
  readonly warnings: Set<string>;
}

/** A value with its place. Going to a child follows its `$ref`. */
export class Item {
  readonly value: unknown;
  readonly #path: Path;
  readonly #whole: Whole;

  constructor(value: unknown, path: Path, whole: Whole) {
    this.value = value;
    this.#path = path;
    this.#whole = whole;
  }

  get exists(): boolean {
    return this.value !== undefined;
  }

  get text(): string | undefined {
    return typeof this.value === 'string' || typeof this.value === 'number' ? String(this.value) : undefined;
  }

  get(key: string | number): Item {
    let item = this.raw(key);
    for (let hops = 0; typeof item.raw('$ref').value === 'string'; hops++) {
      if (hops === REFERENCE_LIMIT)
        throw item.error('This $ref leads only to others, in a circle or past the limit of 32.');
      item = item.raw('$ref').#target();
    }
    return item;
  }

  /** A child that is data, such as an example, in which `$ref` is a key like any other. */
  raw(key: string | number): Item {
    const { value } = this;
    const has = typeof value === 'object' && value !== null && Object.hasOwn(value, key);
    const step = Array.isArray(value) ? Number(key) : key;
    return new Item(
      has ? (value as Record<string, unknown>)[key] : undefined,
      [...this.#path, step],
      this.#whole,
    );
  }

  keys(): string[] {
    return isMapping(this.value) ? Object.keys(this.value) : [];
  }

  items(): Item[] {
    return Array.isArray(this.value) ? this.value.map((_, index) => this.get(index)) : [];
  }

  error(message: string, code: ErrorCode = 'INVALID_FILE'): StateglassError {
    return new StateglassError(code, message, { place: this.#whole.locate(this.#path) });
  }

  warn(message: string): void {
    this.#whole.warnings.add(this.error(message).message);
  }

  #target(): Item {
    const reference = this.value as string;
    if (!reference.startsWith('#/'))
      throw this.error('Only a $ref that starts with "#/" is followed. Bundle the document into one file.');
    const keys = reference
      .split('/')
      .slice(1)
      .map((key) => decode(key).replaceAll('~1', '/').replaceAll('~0', '~'));
    const target = keys.reduce((item, key) => item.raw(key), new Item(this.#whole.root, [], this.#whole));
    if (!target.exists) throw this.error(`The document has nothing at ${reference}.`);
    return target;
  }
}

export async function readDocument(
  file: string,
  _options: { allowedHosts?: readonly string[] | undefined } = {},
): Promise<{ root: Item; warnings: Set<string> }> {
  const { value, locate } = parse(await readText(file, DOCUMENT_BYTES), file);
  const warnings = new Set<string>();
  const root = new Item(value, [], { root: value, locate, warnings });
  if (root.get('swagger').exists)
    throw root.get('swagger').error('This is Swagger 2. Convert it to OpenAPI 3 first.');
  if (!/^3(\.|$)/.test(root.get('openapi').text ?? ''))
    throw root
      .get('openapi')
      .error('This is no OpenAPI 3 document, which has a line such as "openapi: 3.0.3".');
  return { root, warnings };
}

function parse(text: string, file: string): ReturnType<typeof parseYaml> {
  try {
    return parseYaml(text, file);
  } catch (thrown) {
    if (!(thrown instanceof StateglassError) || thrown.code !== 'INVALID_PROJECT') throw thrown;
    const { place } = thrown;
    const words = thrown.message.slice(new StateglassError('INVALID_FILE', '', { place }).message.length);
    throw new StateglassError('INVALID_FILE', words.replace('A project', 'A description'), { place });
  }
}

function decode(key: string): string {
  try {
    return decodeURIComponent(key);
  } catch {
    return key;
  }
}
