/** Where two databases read a script differently. */
export interface Dialect {
  /** The next token: a comment or its start, a text, a quoted name, a word, or one character. It is sticky. */
  readonly token: RegExp;
  readonly nestsComments: boolean;
  /** Fits the words of a statement in which semicolons part the statements of a body, up to `; END`. */
  readonly hasBody: RegExp;
  /** What stands before a parameter's number. */
  readonly parameter: string;
}

// A doubled quote reads as two tokens side by side. Joining those later keeps these patterns free of recursion.
const QUOTED = `'[^']*'|"[^"]*"`;
const REST = String.raw`[\p{L}\p{N}_][\p{L}\p{N}_$]*|\s+|[^]`;

const anyOf = (...patterns: string[]): RegExp => new RegExp(patterns.join('|'), 'uy');

export const POSTGRES: Dialect = {
  token: anyOf(
    String.raw`--[^\r\n]*|/\*`,
    String.raw`[Ee]'[^'\\]*(?:(?:\\[^]|'')[^'\\]*)*'`,
    String.raw`(\$(?:[\p{L}_][\p{L}\p{N}_]*)?\$)[^]*?\1`,
    QUOTED,
    REST,
  ),
  nestsComments: true,
  hasBody: /^CREATE .* BEGIN ATOMIC (?!END$)/,
  parameter: '$',
};

export const SQLITE: Dialect = {
  token: anyOf(String.raw`--[^\n]*|/\*`, QUOTED, '`[^`]*`', String.raw`\[[^\]]*\]`, REST),
  nestsComments: false,
  hasBody: /^CREATE (TEMP |TEMPORARY )?TRIGGER /,
  parameter: '?',
};
