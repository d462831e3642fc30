/** Puts computed values into selectors as data. An expression that is the whole selector is used as it is. */
import { toText, type Evaluate, type Template } from '../../../expressions/index.js';

const HOLE = '\0';

function isWhole({ parts }: Template): boolean {
  return parts.length === 1;
}

/** An escape by number means the same inside a string and inside a name. */
export function escapeCss(value: string): string {
  return value.replace(/[^\w\u0080-\uffff-]/g, (sign) => `\\${sign.charCodeAt(0).toString(16)} `);
}

export function cssOf(template: Template): Evaluate<string> {
  // A name cannot start with a plain digit, while the argument of :nth-child() must.
  const escape = (value: string, before: string): string =>
    /[#.]$/.test(before) ? escapeCss(value).replace(/^\d/, '\\3$& ') : escapeCss(value);
  return (scope) => template.text(scope, isWhole(template) ? undefined : escape);
}

export function xpathOf(template: Template): Evaluate<string> {
  if (isWhole(template)) return (scope) => template.text(scope);
  const outline = template.parts.map((part) => (typeof part === 'string' ? part : HOLE)).join('');
  const holes = template.parts.filter((part) => typeof part !== 'string');
  return (scope) => {
    const values = holes.map((hole) => toText(hole(scope)));
    return outline.replace(/'[^']*'|"[^"]*"|\0/g, (token) => {
      if (token !== HOLE) return literal(token.slice(1, -1).replaceAll(HOLE, () => values.shift()!));
      const value = values.shift()!;
      return /^\d+$/.test(value) ? value : literal(value);
    });
  };
}

/** XPath has no escapes, and Playwright reads a backslash before a quote as one, so such texts are cut into pieces. */
function literal(text: string): string {
  if (!/['\\]/.test(text)) return `'${text}'`;
  const pieces = text.split(/(['\\])/).map((piece) => {
    if (piece === '\\') return "substring('\\ ', 1, 1)";
    return piece === "'" ? `"'"` : `'${piece}'`;
  });
  return `concat(${pieces.join(', ')})`;
}
