/**
 * `instanceof` for the built-in classes, whichever realm made the value. Jest runs tests in a realm of their own, while
 * a `Buffer` and what `fetch` and `structuredClone` give belong to Node's.
 */
interface BuiltIns {
  ArrayBuffer: ArrayBuffer;
  Date: Date;
  Map: Map<unknown, unknown>;
  RegExp: RegExp;
  Set: Set<unknown>;
  Uint8Array: Uint8Array;
  URL: URL;
}

export function isA<Name extends keyof BuiltIns>(value: unknown, name: Name): value is BuiltIns[Name] {
  return typeof value === 'object' && (tagOf(value) === name || value instanceof globalThis[name]);
}

export function isError(value: unknown): value is Error {
  return value instanceof Error || ['Error', 'DOMException'].includes(tagOf(value));
}

/** Whether `value` is an object of no class. */
export function isPlain(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}
