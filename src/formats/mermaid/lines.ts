/** What all Mermaid diagrams share: front matter, directives, comments, and a first word that names their type. */

export interface Line {
  /** Without the white space around it. */
  readonly text: string;
  readonly offset: number;
}

/** The lines of `text` from `start` on that are not blank. */
export function* linesOf(text: string, start: number): Generator<Line> {
  const pattern = /\S[^\n]*/g;
  pattern.lastIndex = start;
  for (let match; (match = pattern.exec(text));) yield { text: match[0].trimEnd(), offset: match.index };
}

/** The first line that is no front matter, directive or comment. In a diagram, it names the type. */
export function headerOf(text: string): Line | undefined {
  let closes: ((line: string) => boolean) | undefined;
  let isFirst = true;
  for (const line of linesOf(text, 0)) {
    if (closes) closes = closes(line.text) ? undefined : closes;
    else if (isFirst && line.text === '---') closes = (next) => next === '---';
    else if (opensDirective(line.text)) closes = (next) => next.includes('}%%');
    else if (!line.text.startsWith('%%')) return line;
    isFirst = false;
  }
  return undefined;
}

/** Whether `line` starts a directive, `%%{ ... }%%`, that goes on in the next line. */
export function opensDirective(line: string): boolean {
  return line.startsWith('%%{') && !line.includes('}%%');
}

/** Statements that only change how a diagram looks. */
export const STYLING =
  /^(?:(?:classDef|class|style|linkStyle|click|scale)\s+(?![\s:]|-->)|direction\s+(?:TB|TD|BT|LR|RL)\b|acc(?:Title|Descr)\s*:|hide empty description)/i;
