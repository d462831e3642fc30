import { escapeXml, isExact } from '../expressions/index.js';
import { type Cover, coverEscaped } from './escapes.js';

const MASK = '***';
/** A run may capture a new token in every query, and each one makes masking slower. */
const CAPTURED_LIMIT = 1000;
/** A shorter piece of an encoding would match innocent text. */
const SHORTEST_ENCODED = 6;

/** The values that must not be shown, in every form that they take on a wire. */
export class Secrets {
  /** The variables whose values are secret. */
  readonly names: ReadonlySet<string>;
  readonly #lasting = new Map<string, readonly string[]>();
  readonly #captured = new Map<string, readonly string[]>();

  constructor(names: Iterable<string> = []) {
    this.names = new Set(names);
  }

  /** Masks the text of `value`, or of each value in it, for the whole run. */
  add(value: unknown): void {
    for (const secret of leaves(value)) this.#lasting.set(secret, forms(secret));
  }

  /** Like `add`, for a value that came up in a query. The latest thousand are kept. */
  capture(value: unknown): void {
    for (const secret of leaves(value)) {
      if (this.#lasting.has(secret)) continue;
      const known = this.#captured.get(secret);
      this.#captured.delete(secret);
      this.#captured.set(secret, known ?? forms(secret));
      if (this.#captured.size > CAPTURED_LIMIT) this.#captured.delete(this.#captured.keys().next().value!);
    }
  }

  get isEmpty(): boolean {
    return this.#lasting.size + this.#captured.size === 0;
  }

  /** `text` with `***` for each stretch that secrets cover. They may overlap. */
  readonly mask = (text: string): string => {
    const covered = this.isEmpty ? undefined : coverEscaped(text, this.#find);
    if (covered === undefined) return text;
    let masked = '';
    let end = 0;
    for (let start = covered.indexOf(1); start !== -1; start = covered.indexOf(1, end)) {
      masked += text.slice(end, start) + MASK;
      end = covered.indexOf(0, start);
    }
    return masked + text.slice(end);
  };

  readonly #find = (text: string): Cover => {
    let covered: Cover;
    for (const secrets of [this.#lasting, this.#captured]) {
      for (const spellings of secrets.values()) {
        for (const form of spellings) {
          for (let at = text.indexOf(form); at !== -1; at = text.indexOf(form, at + 1)) {
            (covered ??= new Uint8Array(text.length + 1)).fill(1, at, at + form.length);
          }
        }
      }
    }
    return covered;
  };
}

function leaves(value: unknown): string[] {
  if (isExact(value)) return [String(value)];
  if (value instanceof Uint8Array) return leaves(Buffer.from(value).toString());
  if (typeof value === 'object' && value !== null) return Object.values(value).flatMap(leaves);
  return (typeof value === 'string' && value !== '') || typeof value === 'number' ? [String(value)] : [];
}

function forms(secret: string): string[] {
  const bytes = Buffer.from(secret);
  const wellFormed = bytes.toString();
  const url = Object.assign(new URL('http://host'), { password: wellFormed });
  const escaped = [
    JSON.stringify(secret).slice(1, -1),
    escapeXml(secret),
    encodeURIComponent(wellFormed),
    encodeURI(wellFormed),
    url.password,
    new URLSearchParams({ '': secret }).toString().slice(1),
  ];
  const hex = bytes.toString('hex');
  const encoded = [
    hex,
    hex.toUpperCase(),
    ...base64Forms(bytes, 'base64'),
    ...base64Forms(bytes, 'base64url'),
  ];
  return [...new Set([secret, ...escaped, ...encoded.filter((form) => form.length >= SHORTEST_ENCODED)])];
}

/** Inside longer data, as in `user:password`, bytes have one of three encodings, by where they start. */
function base64Forms(bytes: Buffer, encoding: 'base64' | 'base64url'): string[] {
  const inner = [0, 1, 2].map((shift) =>
    Buffer.concat([Buffer.alloc(shift), bytes])
      .toString(encoding)
      .slice(Math.ceil((shift * 4) / 3), Math.floor(((shift + bytes.length) * 4) / 3)),
  );
  return [bytes.toString(encoding), ...inner];
}
