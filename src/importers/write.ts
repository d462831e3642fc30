/** An imported project as YAML text. */
import { Document, isMap, isScalar, visit, type Pair } from 'yaml';
import { SCHEMA_LINE } from '../project/starter.js';

type Mapping = Record<string, unknown>;

const WIDEST_FLOW = 90;

export interface Comments {
  /** The first line, such as "Imported from ALEX." */
  readonly title?: string;
  /** A list under the title. */
  readonly notes?: Iterable<string>;
  /** What stands above each of the project's own keys. */
  readonly keys?: Readonly<Record<string, string>>;
}

/** `mapping` without the keys that hold nothing. */
export function tidy(mapping: Readonly<Mapping>): Mapping {
  const isEmpty = (value: unknown): boolean =>
    value === undefined || (typeof value === 'object' && value !== null && Object.keys(value).length === 0);
  return Object.fromEntries(Object.entries(mapping).filter(([, value]) => !isEmpty(value)));
}

/** The arguments of an action go on one line if they are short. */
export function toYaml(project: Readonly<Mapping>, { title, notes = [], keys = {} }: Comments): string {
  const document = new Document(tidy(project), { aliasDuplicateObjects: false });
  const lines = [title ?? [], [...notes].map((note) => `- ${note}`)].flat();
  if (lines.length > 0)
    document.commentBefore = lines.map((line) => ` ${line.replace(/[\s\p{Cc}]+/gu, ' ')}`).join('\n');
  visit(document, {
    Pair(_, { key, value }, path) {
      if (isScalar(key)) {
        if (key.value === '<<') key.type = 'QUOTE_SINGLE';
        const comment = path.length === 2 && keys[String(key.value)];
        if (comment) Object.assign(key, { commentBefore: comment.replace(/^/gm, ' '), spaceBefore: true });
      }
      if (!isMap(value) || path.length < 5 || String((path[2] as Pair).key) === 'environments') return;
      const text = JSON.stringify(value);
      value.flow = text.length <= WIDEST_FLOW && !text.includes('\\n');
    },
  });
  return `${SCHEMA_LINE}\n${document.toString({ lineWidth: 0, singleQuote: true })}`;
}
