const OPENING = '([{';
const CLOSING = ')]}';

/** `text` with `_` for all that stands in matching brackets, so that a search for a separator passes over `f(a,b)`. */
export function maskBrackets(text: string): string {
  const open: number[] = [];
  const spans: [from: number, to: number][] = [];
  for (const { 0: bracket, index } of text.matchAll(/[()[\]{}]/g)) {
    if (OPENING.includes(bracket)) open.push(index);
    else if (open.length > 0 && text[open.at(-1)!] === OPENING[CLOSING.indexOf(bracket)]) {
      const from = open.pop()! + 1;
      while (spans.length > 0 && spans.at(-1)![0] > from) spans.pop();
      spans.push([from, index]);
    }
  }
  let masked = '';
  for (const [from, to] of spans) masked += text.slice(masked.length, from) + '_'.repeat(to - from);
  return masked + text.slice(masked.length);
}
