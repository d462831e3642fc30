import { MAX_DEPTH } from './limits.js';
import { refuse } from './values.js';

const NUMBER = /-?\d+(\.\d+)?([eE][+-]?\d+)?/y;

/**
 * The value of a JSON text, or `undefined` if it is not JSON. An integer that a double cannot hold is read as a
 * string of its digits: a rounded id would name some other thing.
 */
export function parseJson(text: string): unknown {
  const json = text.trim();
  if (!/^[[{"\dtfn-]/.test(json)) return undefined;
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch {
    return undefined;
  }
  const exact = quoteLongIntegers(json);
  return exact === json ? value : JSON.parse(exact);
}

/** Takes valid JSON, and checks its depth on the way. */
function quoteLongIntegers(json: string): string {
  let result = '';
  let copied = 0;
  let depth = 0;
  for (let at = 0; at < json.length; at++) {
    const char = json[at]!;
    if (char === '"') {
      for (at++; json[at] !== '"'; at++) if (json[at] === '\\') at++;
    } else if (char === '[' || char === '{') {
      if (++depth > MAX_DEPTH) refuse(`The JSON is nested more than ${MAX_DEPTH} deep.`);
    } else if (char === ']' || char === '}') {
      depth--;
    } else if (char === '-' || (char >= '0' && char <= '9')) {
      NUMBER.lastIndex = at;
      const [numeral, fraction, exponent] = NUMBER.exec(json)!;
      if (!fraction && !exponent && !Number.isSafeInteger(Number(numeral))) {
        result += `${json.slice(copied, at)}"${numeral}"`;
        copied = at + numeral.length;
      }
      at += numeral.length - 1;
    }
  }
  return result + json.slice(copied);
}
