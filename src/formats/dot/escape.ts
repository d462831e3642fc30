/**
 * Any text inside a quoted DOT label, and back. A reader first cuts a label at its separators and trims the parts, and
 * only then resolves escapes. So whatever would be taken for a separator, or be trimmed, is written as a character
 * reference such as `&#47;`, which Graphviz draws as the character itself.
 */

const ESCAPED = /\\(?:u\{([0-9a-f]{1,4})\}|([\\"\n]))|&(?:#(\d{1,7})|#[xX]([\da-fA-F]{1,6})|([a-z]{2,4}));/g;
const ENTITIES = new Map(
  Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: '\u00a0' }),
);

/** What XML, and so a drawing, cannot hold even as a reference. */
const UNDRAWABLE = /(?![\t\n])[\p{Cc}\p{Cs}\ufffe\uffff]/gu;

/** Draws as nothing (a word joiner) and reads as nothing. Graphviz can crash on an empty line, so it fills those. */
const NOTHING = '&#8288;';

export function escape(text: string): string {
  return text
    .replace(/["\\]/g, '\\$&')
    .replace(/&(?=#?\w+;)/g, '&amp;')
    .replace(UNDRAWABLE, (character) => `\\u{${character.charCodeAt(0).toString(16)}}`)
    .replace(/(?<=^|\n)\n/g, `${NOTHING}\n`)
    .replace(/^\s|\s$|\n|(?<=-)>/g, reference); // AALpy takes every line with an arrow for an edge
}

/**
 * For text in front of a slash, which must not end early. Before ` / ` only a slash that stands alone could do that;
 * before a `tight` slash, any. A blank label would name no input, so the empty one is filled too.
 */
export function escapeInput(text: string, tight: boolean): string {
  return escape(text).replace(tight ? /\//g : /(?<=^|\s)\/(?=\s|$)/g, reference) || NOTHING;
}

export function reference(character: string): string {
  return `&#${character.charCodeAt(0)};`;
}

export function unescape(part: string): string {
  return part
    .trim()
    .replace(
      ESCAPED,
      (whole, unit?: string, literal?: string, decimal?: string, hex?: string, name?: string) => {
        if (literal !== undefined) return literal === '\n' ? '' : literal;
        if (whole === NOTHING) return '';
        if (name !== undefined) return ENTITIES.get(name) ?? whole;
        const code = decimal === undefined ? parseInt(unit ?? hex!, 16) : Number(decimal);
        return code <= 0x10ffff ? String.fromCodePoint(code) : whole;
      },
    );
}

/** The names in an attribute that lists them with commas. */
export function unescapeList(value: string | undefined): string[] {
  return value ? value.split(',').map(unescape) : [];
}
