/** The single values in a request, each of which a variable may replace. */
import { percentDecoded } from '../../escapes.js';
import { isExact, isRecord } from '../../expressions/index.js';
import type { Request } from './exchange.js';
import { isIdName, nounsOfKey } from './words.js';

export interface Field {
  readonly place: Exclude<keyof Request, 'method'>;
  /** Its key; empty in a path. */
  readonly name: string;
  /** The key of the object that holds it, or the segment before it. */
  readonly parent: string;
  /** The keys of all the objects around it. */
  readonly outer: readonly string[];
  /** For the value of a pair such as `{ name: 'pin', value: 1 }`, the name. */
  readonly label: string;
  readonly value: string;
  readonly isNumber: boolean;
  /** Whether it is a value of JSON, where a number and a text differ. */
  readonly isTyped: boolean;
  set(template: string): void;
}

/** In XML, GraphQL and the like: `<name>value<`, `name: "value"`, `name="value"` or `name: 1`. */
const NAMED_VALUE =
  /<(?:\w+:)?(\w+)(?: [^<>]{0,200})?>([^<>]+)<|\b(\w{1,60})"?\s?[:=]\s?(?:"([^"\\]+)"|(\d+)\b)/dg;
/** A text body such as `user=ada&password=x`. */
const ASSIGNMENT = /(?:^|[&?;\s])([\w.%[\]-]{1,60})=((?:\$\{'[^']+'\}|[^\s&;"'<]|\b'\b)+)/dg;
const AFTER_SCHEME = /^[A-Za-z][\w-]* +()(\S.*)$/dg;
const BEFORE_EXTENSION = /^()(\d+|[\da-f-]{24,36})\.[a-z]+$/dg;
/** In a segment such as `7;jsessionid=x`. */
const BEFORE_PARAMETERS = /^()([^;]+);/dg;

export function fieldsOf(request: Request): Field[] {
  const fields: Field[] = [];
  const visit = (place: Field['place'], holder: object, key: string, keys: readonly string[]): void => {
    const name = keys.at(-1) ?? '';
    const value = (holder as Record<string, unknown>)[key];
    if (Array.isArray(value)) {
      for (const index of value.keys()) visit(place, value, String(index), keys);
    } else if (isRecord(value)) {
      const isCall = 'jsonrpc' in value;
      for (const inner of Object.keys(value))
        if (!isCall || inner === 'params') visit(place, value, inner, [...keys, inner]);
    } else if (typeof value === 'string' || typeof value === 'number' || isExact(value)) {
      const text = String(value);
      const set = (template: string): void => void Reflect.set(holder, key, template);
      const decoded = place === 'path' ? percentDecoded(text) : text;
      fields.push(
        ...partsOf({
          place,
          name,
          parent: (place === 'path' ? request.path[Number(key) - 1] : keys.at(-2)) ?? '',
          outer: keys.slice(0, -1),
          label: /^value$/i.test(key) ? labelIn(holder) : '',
          value: decoded,
          isNumber: typeof value !== 'string',
          isTyped: place === 'json',
          set,
        }),
      );
    }
  };
  for (const place of Object.keys(request) as (keyof Request)[]) {
    if (place !== 'method') visit(place, request, place, []);
  }
  return fields;
}

function labelIn(pair: object): string {
  const label: unknown = Object.entries(pair).find(([key]) => /^(?:name|key|field|type)$/i.test(key))?.[1];
  return typeof label === 'string' ? label : '';
}

/** A field whose text has a structure of its own gives the values in it. */
function partsOf(field: Field): Field[] {
  const { place, name, value } = field;
  const isDocument = place === 'body' || (name === 'query' && value.includes('{')) || /^\{"/.test(value);
  let patterns = isDocument ? [NAMED_VALUE, ASSIGNMENT] : [];
  if (place === 'path') patterns = value.includes(';') ? [BEFORE_PARAMETERS, ASSIGNMENT] : [BEFORE_EXTENSION];
  else if (place === 'headers' && /auth|token/i.test(name)) patterns = [AFTER_SCHEME];
  const matches = patterns
    .flatMap((pattern) => [...value.matchAll(pattern)])
    .map((match) => ({ match, range: match.indices!.findLast((range) => range !== undefined)! }))
    .sort((a, b) => a.range[0] - b.range[0] || b.range[1] - a.range[1]);
  if (matches.length === 0) return [field];
  const pieces: string[] = [];
  let end = 0;
  const parts = matches.flatMap(({ match, range: [start, stop] }): Field[] => {
    // Of values that overlap, the first and longest counts.
    if (start < end) return [];
    const index = pieces.push(value.slice(end, start), value.slice(start, stop)) - 1;
    end = stop;
    const set = (template: string): void => field.set(Object.assign(pieces, { [index]: template }).join(''));
    return [{ ...field, name: match[1] || match[3] || name, value: pieces[index]!, isTyped: false, set }];
  });
  pieces.push(value.slice(end));
  return parts;
}

/** Whether the field stands where an id would. */
export const holdsId = ({ place, name }: Field): boolean =>
  place === 'path' || name === 'params' || isIdName(name);

/** What a value is about: by its own key, or else by the key around it, or else by `subject`, that of the request. */
export function nounsAt(name: string, parent: string, subject: readonly string[]): readonly string[] {
  const own = nounsOfKey(name).filter((noun) => !/^(?:parent|name|username|login|title)$/.test(noun));
  return [own, nounsOfKey(parent)].find((nouns) => nouns.length > 0) ?? subject;
}

/** Puts `expression` in place of the field, as a number or a text, whichever was sent. */
export function fill(field: Field, expression: string, isNumber: boolean): void {
  const differs = field.isTyped && field.isNumber !== isNumber;
  field.set(differs ? `\${convertTo(${expression}, ${field.isNumber ? 'number' : 'string'})}` : expression);
}
