/** An imported project as YAML text. */
import { Document, isMap, isScalar, isSeq, visit, type Pair, type ScalarTag } from 'yaml';
import { isExact, toJson } from '../expressions/index.js';
import { SCHEMA_LINE } from '../project/starter.js';

type Mapping = Record<string, unknown>;

const WIDEST_FLOW = 90;

/** Writes a number that a double cannot hold bare, with all its digits. It is never used for reading. */
const LONG_NUMBER: ScalarTag = {
  tag: 'tag:yaml.org,2002:float',
  default: true,
  test: /(?!)/,
  identify: isExact,
  resolve: (text) => text,
  stringify: ({ value }) => String(value),
};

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
  const document = new Document(tidy(project), { aliasDuplicateObjects: false, customTags: [LONG_NUMBER] });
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
      if (isSeq(value) && path.length === 4 && String(key) === 'examples')
        for (const word of value.items.filter(isSeq)) word.flow = true;
      if (!isMap(value) || path.length < 5 || String((path[2] as Pair).key) === 'environments') return;
      const text = toJson(value.toJSON());
      value.flow = text.length <= WIDEST_FLOW && !text.includes('\\n');
    },
  });
  return `${SCHEMA_LINE}\n${document.toString({ lineWidth: 0, singleQuote: true })}`;
}
