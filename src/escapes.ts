/** The escapes in URLs and in JSON Pointers. */

/** `text` stays as it is if its escapes are not valid, since people also write a `%` by itself. */
export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** The key that one step of a JSON Pointer names. */
export function pointerKey(step: string): string {
  return step.replaceAll('~1', '/').replaceAll('~0', '~');
}
