/** Files that people give in place of a model or a project, and that are easy to name. */
import { StateglassError } from '../errors.js';
import { alexExportAge, OLD_ALEX_EXPORT } from './alex-export.js';
import { JsonDocument } from './json/document.js';
import { isFields } from './json/foreign.js';
import { headerOf } from './mermaid/lines.js';

export interface Refusal {
  readonly type: 'refused';
  readonly message: string;
  /** Where the text shows what it is. */
  readonly offset: number;
}

export const WHAT_IS_READ =
  "Models are read from DOT, Stateglass's JSON, Mermaid state diagrams, XState JSON and GraphWalker JSON.";

/** What `init` makes a project from, by its flag. */
const IMPORTED = {
  openapi: 'an OpenAPI document',
  har: 'a HAR file',
  postman: 'a Postman collection',
  alex: 'an export of ALEX',
};

export type ImportedFormat = keyof typeof IMPORTED;

export const importAdvice = (format: ImportedFormat): string =>
  `This is ${IMPORTED[format]}. "stateglass init --${format}" makes a project from it.`;

const OPENAPI_LINE = /^["']?(?:openapi|swagger)["']?: *["']?\d/m;

/** How programs start these files in JSON. */
const JSON_STARTS: readonly (readonly [RegExp, ImportedFormat])[] = [
  [/^\s*\{\s*"log"\s*:\s*\{\s*"(?:version|creator|pages|entries)"/, 'har'],
  [/^\s*\{\s*(?:"collection"\s*:\s*\{\s*)?"info"\s*:\s*\{\s*"_postman_id"/, 'postman'],
  [/^\s*\{\s*"(?:openapi|swagger)"\s*:\s*"\d/, 'openapi'],
];

const notRead = (title: string): string => `This is ${title}, which is not read. ${WHAT_IS_READ}`;

/** Marks that are looked for in so many characters at the start. */
const HEAD = 8192;

const XML_ROOTS = new Map(
  Object.entries({
    scxml: 'SCXML',
    graphml: 'GraphML',
    structure: 'a JFLAP file',
    xmi: 'UML in XMI',
    nta: 'an UPPAAL model',
    pnml: 'a Petri net in PNML',
    gexf: 'GEXF',
    mxfile: 'a draw.io drawing',
    svg: 'an SVG picture',
    html: 'an HTML page',
  }),
);

/** How the first line goes. */
const HEADERS: readonly (readonly [RegExp, string])[] = [
  [/^des\s*\(\s*\d+\s*,/, 'an Aldebaran file (.aut)'],
  [/^@startuml\b/, 'PlantUML'],
  [/^HOA: *v\d/, 'an automaton in the Hanoi format (HOA)'],
  [
    /^(?:sequence|class|er|requirement)Diagram\b|^(?:gantt|mindmap|gitGraph|journey)$/,
    'a Mermaid diagram of another type',
  ],
];

/** Lines that may follow comments or prose. A project or DOT could quote them, so those are ruled out first. */
const LINES: readonly (readonly [RegExp, string])[] = [
  [/^\.[io] +\d+ *\n\s*\.[iops] +\d/m, notRead('KISS2')],
  [/^@startuml\b/m, notRead('PlantUML')],
  [OPENAPI_LINE, importAdvice('openapi')],
  [
    /^ *(?:```|~~~) *mermaid\b/m,
    'This is Markdown. Save the Mermaid diagram in a file of its own, without the lines that fence it.',
  ],
  [
    /\b(?:createMachine|Machine)\(\s*\{/,
    'This is code for XState, which is not run. Save the configuration of the machine as JSON.',
  ],
];

/** Names a format by how its text starts. */
export function refusalByHeader(text: string): Refusal | undefined {
  const head = text.slice(0, HEAD);
  const header = headerOf(head);
  if (header === undefined) return undefined;
  const title = /^<[?!\w]/.test(header.text)
    ? xmlTitle(head)
    : HEADERS.find(([mark]) => mark.test(header.text))?.[1];
  return title === undefined ? undefined : refusal(notRead(title), header.offset);
}

/** Names a format by one of its first lines. */
export function refusalByLine(text: string): Refusal | undefined {
  const head = text.slice(0, HEAD);
  const found = LINES.find(([mark]) => mark.test(head));
  return found && refusal(found[1], head.search(found[0]));
}

/** Names a format of JSON by its keys. */
export function refusalByKeys(value: unknown): Refusal | undefined {
  if (alexExportAge(value) === 'old') return refusal(OLD_ALEX_EXPORT);
  const format = importedByKeys(value);
  if (format) return refusal(importAdvice(format));
  if (!isFields(value)) return undefined;
  return 'StartAt' in value && 'States' in value ? refusal(notRead('the Amazon States Language')) : undefined;
}

/** Which importer reads `text`, if one does. */
export function importedFormatOf(text: string): ImportedFormat | undefined {
  const format = importedByStart(text);
  if (format) return format;
  try {
    return importedByKeys(new JsonDocument(text, undefined, 'INVALID_FILE').value);
  } catch (error) {
    if (!(error instanceof StateglassError)) throw error;
    return OPENAPI_LINE.test(text) ? 'openapi' : undefined;
  }
}

/** The start is enough for a file that is too large to parse, or was cut off. */
export function importedByStart(text: string): ImportedFormat | undefined {
  const head = text.slice(0, HEAD);
  return JSON_STARTS.find(([mark]) => mark.test(head))?.[1];
}

function importedByKeys(value: unknown): ImportedFormat | undefined {
  if (alexExportAge(value)) return 'alex';
  if (!isFields(value)) return undefined;
  if ('openapi' in value || 'swagger' in value) return 'openapi';
  if (isFields(value.log) && Array.isArray(value.log.entries)) return 'har';
  const collection = isFields(value.collection) ? value.collection : value;
  return isFields(collection.info) && Array.isArray(collection.item) ? 'postman' : undefined;
}

function refusal(message: string, offset = 0): Refusal {
  return { type: 'refused', message, offset };
}

function xmlTitle(head: string): string {
  const root = /<(?:[\w.-]+:)?([A-Za-z][\w.-]*)/.exec(head.replace(/<!--[^]*?(?:-->|$)/g, ''))?.[1];
  return XML_ROOTS.get(root?.toLowerCase() ?? '') ?? 'XML';
}
