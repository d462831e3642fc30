/** Tells from its content what a file is: a model that can be read, a project, or something that is refused by name. */
import { StateglassError } from '../errors.js';
import { parseDot } from './dot/read.js';
import { isGraphWalker, readGraphWalker } from './graphwalker.js';
import { JsonDocument } from './json/document.js';
import { isFields } from './json/foreign.js';
import { parseJson } from './json/read.js';
import { FORMAT } from './json/write.js';
import { headerOf } from './mermaid/lines.js';
import { isMermaidHeader, parseMermaid } from './mermaid/read.js';
import type { Model } from './model.js';
import { placeAt } from './place.js';
import {
  importAdvice,
  importedByStart,
  type Refusal,
  refusalByHeader,
  refusalByKeys,
  refusalByLine,
  WHAT_IS_READ,
} from './unread.js';
import { isXState, readXState } from './xstate/read.js';

export type Content =
  /** `title` completes "This is ...". */
  | { readonly type: 'model'; readonly title: string; read(): Model }
  | { readonly type: 'project' }
  | Refusal
  | { readonly type: 'unknown' };

const OWN_MARK = `"format"\\s*:\\s*"${FORMAT}"`;
const STARTS_WITH_OWN_MARK = new RegExp(`^\\s*\\{\\s*${OWN_MARK}`);
const HAS_OWN_MARK = new RegExp(OWN_MARK);
const DOT_MARK = /^[ \t]*(?:strict[ \t]+)?digraph\b(?!:)/im;
const STARTS_AS_DOT = /^\s*(?:strict\s+)?digraph\b(?!:)/i;
const STARTS_AS_JOURNAL = /^\s*\{"stateglass":"journal"/;
const JOURNAL = 'This is the journal of a run. "stateglass show JOURNAL -o model.json" writes its model.';
const PROJECT_MARK = /(?:^|[{,])[ \t]*["']?symbols["']?[ \t]*:/m;
const PROJECT_VERSION = /\bversion["']?[ \t]*:[ \t]*1\b/;

const looksLikeJson = (text: string): boolean => /^\s*[{[]/.test(text);

export function recognize(text: string, file: string): Content {
  const dot = model('a model in DOT', () => parseDot(text, { file }));
  if (STARTS_WITH_OWN_MARK.test(text)) return ownModel(text, file);
  if (STARTS_AS_DOT.test(text)) return dot;
  if (STARTS_AS_JOURNAL.test(text)) return { type: 'refused', message: JOURNAL, offset: 0 };
  const imported = importedByStart(text);
  if (imported) return { type: 'refused', message: importAdvice(imported), offset: 0 };
  const content = looksLikeJson(text) ? recognizeJson(text, file) : recognizeText(text, file);
  if (content) return content;
  // A project may quote a model, in a body or a file that it writes.
  if (PROJECT_MARK.test(text) && PROJECT_VERSION.test(text)) return { type: 'project' };
  if (HAS_OWN_MARK.test(text)) return ownModel(text, file);
  if (DOT_MARK.test(text)) return dot;
  if (PROJECT_MARK.test(text)) return { type: 'project' };
  return refusalByLine(text) ?? { type: 'unknown' };
}

/** The model in `text`, which was recognised as `content`. All else is refused. */
export function modelIn(content: Content, text: string, file: string): Model {
  if (content.type === 'model') return content.read();
  if (content.type === 'refused')
    throw new StateglassError('INVALID_MODEL', content.message, {
      place: placeAt(text, content.offset, file),
    });
  const refuse = (message: string): never => {
    throw new StateglassError('INVALID_MODEL', message, { place: { file } });
  };
  if (content.type === 'project')
    return refuse('This is a project, and a model is needed here. "stateglass learn" makes one from it.');
  if (/\.(?:mmd|mermaid)$/i.test(file))
    return refuse(`This does not start with "stateDiagram-v2". ${WHAT_IS_READ}`);
  // These two say what is wrong with a damaged file, and where.
  return looksLikeJson(text) ? parseJson(text, { file }) : parseDot(text, { file });
}

function model(title: string, read: () => Model): Content {
  return { type: 'model', title, read };
}

function ownModel(text: string, file: string): Content {
  return model('a Stateglass model', () => parseJson(text, { file }));
}

/** By how the text starts, which is never how a project does. */
function recognizeText(text: string, file: string): Content | undefined {
  const header = headerOf(text);
  if (header && isMermaidHeader(header))
    return model('a Mermaid diagram', () => parseMermaid(text, header, file));
  return refusalByHeader(text);
}

/** By the keys at the top. */
function recognizeJson(text: string, file: string): Content | undefined {
  let document: JsonDocument;
  try {
    document = new JsonDocument(text, file, 'INVALID_MODEL');
  } catch (error) {
    // What is no JSON may still be a project in YAML's braces.
    const isMachine = /"(?:states|vertices)"\s*:/.test(text) && !PROJECT_MARK.test(text);
    if (!isMachine || !(error instanceof StateglassError)) return undefined;
    return model('a machine in JSON', () => {
      throw error;
    });
  }
  const root = isFields(document.value) ? document.value : {};
  if (root.format === FORMAT) return ownModel(text, file);
  if (isFields(root.symbols) || ('symbols' in root && root.version === 1)) return { type: 'project' };
  if (isXState(root)) return model('an XState machine', () => readXState(document));
  if (isGraphWalker(root)) return model('a GraphWalker model', () => readGraphWalker(document));
  return refusalByKeys(document.value);
}
