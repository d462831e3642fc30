import { ExactNumber, isExact, readNumber } from './exact-number.js';
import { MAX_DEPTH } from './limits.js';
import { NUMERAL_MARK, refuse } from './values.js';

const NUMBER = /[\d.eE+-]+/y;

/** The value of a JSON text, or `undefined` if it is not JSON. A number that a double cannot hold is an `ExactNumber`. */
export function parseJson(text: string): unknown {
  const json = text.trim();
  if (!/^[[{"\dtfn-]/.test(json)) return undefined;
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch {
    return undefined;
  }
  const marked = markLongNumbers(json);
  return marked === json ? value : JSON.parse(marked, revive);
}

function revive(_key: string, value: unknown): unknown {
  const isMarked = typeof value === 'string' && value.startsWith(NUMERAL_MARK);
  return isMarked ? new ExactNumber(value.slice(NUMERAL_MARK.length)) : value;
}

/** Takes valid JSON, and checks its depth on the way. */
function markLongNumbers(json: string): string {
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
      const [numeral] = NUMBER.exec(json)!;
      if (isExact(readNumber(numeral))) {
        result += `${json.slice(copied, at)}"${NUMERAL_MARK}${numeral}"`;
        copied = at + numeral.length;
      }
      at += numeral.length - 1;
    }
  }
  return result + json.slice(copied);
}
