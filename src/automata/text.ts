import { isA, isError } from './built-ins.js';

/** An input or output as people read it: a string as it is, a structure as JSON. */
export function textOf(value: unknown): string {
  if (typeof value !== 'object' || value === null || isError(value) || isA(value, 'RegExp'))
    return String(value);
  return JSON.stringify(value, (_key, part: unknown) => {
    if (typeof part === 'bigint' || isA(part, 'RegExp')) return String(part);
    if (isA(part, 'ArrayBuffer')) return new Uint8Array(part);
    return isA(part, 'Map') || isA(part, 'Set') ? [...part] : part;
  });
}

/** The first few of `items`, and how many more there are. */
export function some(items: readonly unknown[], most = 6): string {
  const shown = items.slice(0, most).map(textOf).join(', ');
  return items.length > most ? `${shown} and ${items.length - most} more` : shown;
}
