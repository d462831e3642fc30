/** Keeps a computed value from changing the structure of the body that it stands in. */
import { escapeXml, type Evaluate, type Scope, type Template } from '../../../expressions/index.js';
import type { Compiler } from '../../../symbols/index.js';

type Escape = (computed: string, before: string) => string;

/** Inside quotes, a value is part of that string. Outside, it is one JSON value. */
const inJson: Escape = (computed, before) => {
  const quotes = before.replace(/\\./g, '').split('"').length - 1;
  if (quotes % 2 === 1) return JSON.stringify(computed).slice(1, -1);
  try {
    JSON.parse(computed);
    return computed;
  } catch {
    return JSON.stringify(computed);
  }
};

/** A parser reads a bare CR as LF, and in an attribute a bare tab or line break as a space. */
const inXml: Escape = (computed, before) => {
  const inCdata = before.lastIndexOf('<![CDATA[') > before.lastIndexOf(']]>');
  const inTag = !inCdata && before.lastIndexOf('<') > before.lastIndexOf('>');
  const escaped = escapeXml(computed).replace(
    inTag ? /[\t\n\r]/g : /\r/g,
    (char) => `&#${char.charCodeAt(0)};`,
  );
  return inCdata ? `]]>${escaped}<![CDATA[` : escaped;
};

const inForm: Escape = (computed) => new URLSearchParams({ '': computed }).toString().slice(1);

const ESCAPES: readonly [RegExp, Escape][] = [
  [/^[^;]*[/+]json\b/i, inJson],
  [/^[^;]*[/+](xml|html)\b/i, inXml],
  [/^application\/x-www-form-urlencoded/i, inForm],
];

/** The text of `template` for a body of `mediaType`. One expression that is the whole body is taken as it is. */
export function fill(template: Template, scope: Scope, mediaType: string | undefined): string {
  if (template.constant !== undefined || template.parts.length === 1) return template.text(scope);
  return template.text(scope, ESCAPES.find(([types]) => types.test(mediaType ?? ''))?.[1]);
}

/** The template of XML that is written in place, or lies in the file that `source` names. */
export function xmlTemplate(source: string, compiler: Compiler): Template {
  return compiler.template(/^\s*($|[<${])/.test(source) ? source : compiler.readFile(source));
}

export function compileXml(source: string, compiler: Compiler): Evaluate<string> {
  const template = xmlTemplate(source, compiler);
  return (scope) => fill(template, scope, 'application/xml');
}
