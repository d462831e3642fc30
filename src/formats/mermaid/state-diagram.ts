/** Reads a flat `stateDiagram` or `stateDiagram-v2` as a Mealy machine. Each statement has a line of its own. */
import type { ModelBuilder } from '../builder.js';
import type { Model } from '../model.js';
import { quote } from '../place.js';
import { type Line, opensDirective, STYLING } from './lines.js';
import { labelReader } from './state-labels.js';

/** The start where an arrow leaves it, and the end where an arrow enters it. */
const TERMINAL = '[*]';

/** An id, and the `:::class` that may follow it. */
const STATE = String.raw`([^\s:{}<>";]+?)(?:\s*:::\s*[\w-]+?)?`;
const LABEL = String.raw`\s*(?::(?!::)(.*))?$`;
const ARROW = new RegExp(String.raw`^${STATE}\s*-->\s*${STATE}${LABEL}`, 's');
const DESCRIPTION = new RegExp(`^(?:state\\s+(?:"[^"]*"\\s*as\\s+)?)?${STATE}${LABEL}`, 'is');

/** The patterns above backtrack on a line that they do not match. */
const MAX_LINE = 10_000;

interface Arrow {
  readonly from: number;
  readonly to: number;
  readonly label: string;
  readonly offset: number;
}

export function readStateDiagram(
  lines: Iterable<Line>,
  builder: ModelBuilder<number>,
): Model<string, string> {
  const arrows: Arrow[] = [];
  let initial: number | undefined;
  for (const line of statementsOf(lines, builder)) {
    const { text, offset } = line;
    const arrow = ARROW.exec(text);
    if (!arrow) {
      declare(line, builder);
      continue;
    }
    const [source, target, label] = [arrow[1]!, arrow[2]!, arrow[3]?.trim() ?? ''];
    if (/;\s*\S+\s*-->/.test(label))
      builder.refuse(offset, 'This line has several transitions. Give each a line of its own.');
    if (source === TERMINAL) {
      const start = builder.state(target, offset);
      if ((initial ??= start) !== start) builder.refuse(offset, 'This is a second start. A model has one.');
      if (label !== '')
        builder.warn(
          'start label',
          offset,
          `The arrow from [*] only marks the start, so ${quote(label)} is no input.`,
        );
      continue;
    }
    const from = builder.state(source, offset);
    builder.checkTransitionCount(arrows.length, offset);
    if (label !== '') arrows.push({ from, to: builder.state(target, offset), label, offset });
    else if (target !== TERMINAL) {
      const example = `${source} --> ${target} : input / output`;
      builder.refuse(
        offset,
        `This arrow has no label, and eventless transitions are not read. Name its input, as in ${quote(example)}.`,
      );
    }
  }
  const read = labelReader(
    arrows.map(({ label }) => label),
    builder,
  );
  for (const { from, to, label, offset } of arrows) {
    for (const step of read(label, offset)) builder.add({ from, to, ...step }, offset);
  }
  return builder.build(initial ?? builder.guessInitial('Mark it with an arrow from [*].'));
}

/** A state by itself, or with a description, which is only shown. */
function declare({ text, offset }: Line, builder: ModelBuilder<number>): void {
  const pseudostate = /^state\s.*(?:<<|\[\[)(fork|join|choice)(?:>>|\]\])/i.exec(text)?.[1]?.toLowerCase();
  if (pseudostate === 'choice') builder.unsupported(offset, 'Choices and their guards are');
  if (pseudostate !== undefined || text === '--')
    builder.unsupported(offset, 'Parallel states, with their forks and joins, are');
  if (/^(?:state\s(?:\s*"[^"]*")?[^"{]*)?\{/i.test(text)) builder.unsupported(offset, 'Nested states are');
  const [, id, description = ''] = DESCRIPTION.exec(text) ?? [];
  if (id === undefined) {
    builder.refuse(
      offset,
      `${quote(text)} is no statement of a state diagram. A transition is written "off --> on : press / light".`,
    );
  }
  if (id !== TERMINAL) builder.state(id, offset);
  if (/\s\/\s|\b(?:entry|exit|do) ?\//i.test(description)) {
    builder.warn(
      'description',
      offset,
      `${quote(description.trim())} describes a state, and is no part of the model. Put inputs and outputs on arrows.`,
    );
  }
}

/** Leaves out comments, notes and styles. */
function* statementsOf(lines: Iterable<Line>, builder: ModelBuilder<number>): Generator<Line> {
  let block: { readonly end: RegExp; readonly name: string; readonly offset: number } | undefined;
  for (const { text: whole, offset } of lines) {
    if (whole.length > MAX_LINE)
      builder.refuse(offset, `This line has more than ${MAX_LINE} characters.`, 'LIMIT_EXCEEDED');
    // A semicolon may end a statement, and also ends an entity such as #59;.
    const text = whole
      .replace(/(?:^#|(?:^|\s)%%).*/s, '')
      .trimEnd()
      .replace(/;(?<![#&]\w+;)$/, '')
      .trimEnd();
    if (block) block = block.end.test(whole) ? undefined : block;
    else if (opensDirective(whole)) block = { end: /\}%%/, name: '}%%', offset };
    else if (/^accDescr\s*\{/i.test(text))
      block = text.includes('}') ? undefined : { end: /\}/, name: '}', offset };
    else if (/^note\s+(?:left|right) of\s[^:]*$/i.test(text))
      block = { end: /^end note\b/i, name: 'end note', offset };
    else if (text !== '' && !STYLING.test(text) && !/^note\s+(?:left of|right of|")/i.test(text))
      yield { text, offset };
  }
  if (block) builder.refuse(block.offset, `No "${block.name}" closes what starts here.`);
}
