/** JSON whose errors have a line and a column. `JSON.parse` does the work; places are sought only after a failure. */
import { type ErrorCode, messageOf, type Place, StateglassError } from '../../errors.js';
import { placeAt } from '../place.js';

export type Path = readonly (string | number)[];

const MAX_NESTING = 500;
const MAX_CONTAINERS = 3_000_000;
const MAX_VALUES = 10_000_000;

export class JsonDocument {
  readonly value: unknown;
  readonly #text: string;
  readonly #file: string | undefined;
  readonly #code: ErrorCode;

  /** `code` is that of the errors about this document. */
  constructor(text: string, file: string | undefined, code: ErrorCode, maxValues = MAX_VALUES) {
    this.#text = text;
    this.#file = file;
    this.#code = code;
    this.#checkLimits(maxValues);
    try {
      this.value = JSON.parse(text);
    } catch (cause) {
      const message = messageOf(cause);
      const reason = message
        .replace(/(?: in JSON)? at position[^]*|, (?:\.\.\.)?"[^]*/, '')
        .replace(/\n/g, '\\n');
      const place = placeAt(text, syntaxErrorOffset(text, message), file);
      throw new StateglassError(code, `This is not valid JSON: ${reason}.`, { place, cause });
    }
  }

  fail(path: Path, message: string): never {
    throw new StateglassError(this.#code, message, { place: this.placeOf(path) });
  }

  /** Where the value at `path` starts, or else the innermost value on the way to it. */
  placeOf(path: Path): Place {
    const at: (string | number)[] = [];
    let best = { depth: -1, offset: 0 };
    let expectsKey = false;
    for (const { token, offset } of tokens(this.#text)) {
      if (token === '}' || token === ']') at.pop();
      else if (token === ',') {
        expectsKey = typeof at.at(-1) === 'string';
        if (!expectsKey) (at[at.length - 1] as number)++;
      } else if (token === ':') expectsKey = false;
      else if (expectsKey) at[at.length - 1] = JSON.parse(token) as string;
      else {
        if (at.length > best.depth && at.every((key, i) => key === path[i]))
          best = { depth: at.length, offset };
        if (best.depth === path.length) break;
        if (token === '{' || token === '[') at.push(token === '{' ? '' : 0);
        expectsKey = token === '{';
      }
    }
    return placeAt(this.#text, best.offset, this.#file);
  }

  /** `JSON.parse` would take gigabytes for a file of nothing but brackets, or digits. */
  #checkLimits(maxValues: number): void {
    const text = this.#text;
    const refuse = (offset: number, excess: string): never => {
      const place = placeAt(text, offset, this.#file);
      throw new StateglassError('LIMIT_EXCEEDED', `The file ${excess}.`, { place });
    };
    for (let i = 0, depth = 0, containers = 0, values = 1; i < text.length; i++) {
      const character = text[i];
      if (character === '"') i = endOfString(text, i) - 1;
      else if (character === ']' || character === '}') depth--;
      else if (character === ',' && ++values > maxValues) refuse(i, `has more than ${maxValues} values`);
      else if (character === '[' || character === '{') {
        if (++depth > MAX_NESTING) refuse(i, `is nested more than ${MAX_NESTING} deep`);
        if (++containers > MAX_CONTAINERS) refuse(i, `has more than ${MAX_CONTAINERS} objects and lists`);
      }
    }
  }
}

function* tokens(text: string): Generator<{ token: string; offset: number }> {
  const pattern = /[{}[\],:"]|[^\s{}[\],:"]+/g;
  for (let match = pattern.exec(text); match !== null; match = pattern.exec(text)) {
    if (match[0] === '"') pattern.lastIndex = endOfString(text, match.index);
    yield { token: text.slice(match.index, pattern.lastIndex), offset: match.index };
  }
}

function endOfString(text: string, start: number): number {
  let i = start + 1;
  while (i < text.length && text[i] !== '"') i += text[i] === '\\' ? 2 : 1;
  return i + 1;
}

/** V8 gives a position, or the token with up to ten characters on each side, or says that the text ended. */
function syntaxErrorOffset(text: string, message: string): number {
  const excerpt = /^Unexpected token '([^])', (\.\.\.)?"([^]*)"(?:\.\.\.)? is not valid JSON$/.exec(message);
  if (excerpt === null) return Number(/at position (\d+)/.exec(message)?.[1] ?? text.length);
  const [, token = '', cutInFront, context = ''] = excerpt;
  return text.indexOf(context) + (cutInFront ? 10 : context.indexOf(token));
}
