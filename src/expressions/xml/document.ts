import type { XmlDocument } from 'libxml2-wasm';
import { messageOf } from '../../errors.js';
import { EvaluationFailure } from '../errors.js';
import { awaited } from '../libraries.js';
import { refuse } from '../values.js';

export const libxml = awaited(() => import('libxml2-wasm'));

/** The first thing that libxml2 complained of. */
export const complaint = (thrown: unknown): string => messageOf(thrown).trim().split('\n')[0]!;

/**
 * The caller disposes of the document. Entities that it defines itself are expanded, within libxml2's limits of
 * growth and depth; no external entity or DTD is loaded.
 */
export function parseXml(text: string, url?: string): XmlDocument {
  const { XmlDocument, ParseOption: Option } = libxml.get();
  const option =
    Option.XML_PARSE_NO_XXE |
    Option.XML_PARSE_NONET |
    Option.XML_PARSE_NOENT |
    Option.XML_PARSE_NOCDATA |
    Option.XML_PARSE_IGNORE_ENC;
  try {
    return XmlDocument.fromBuffer(Buffer.from(text.trim()), {
      option,
      encoding: 'utf-8',
      ...(url ? { url } : {}),
    });
  } catch (thrown) {
    return refuse(`This is not XML: ${complaint(thrown)}`);
  }
}

/** The document lives in WebAssembly memory, and only until `use` returns. */
export function withXml<T>(text: string, use: (document: XmlDocument) => T): T {
  const document = parseXml(text);
  try {
    return use(document);
  } finally {
    document.dispose();
  }
}

/** The text indented, or `undefined` if it is not XML. */
export function prettyXml(text: string): string | undefined {
  try {
    return withXml(text, (document) => {
      for (const blank of document.find('//text()[normalize-space() = ""][../*]')) blank.remove();
      return document.root.toString({ format: true }).trimEnd();
    });
  } catch (thrown) {
    if (thrown instanceof EvaluationFailure) return undefined;
    throw thrown;
  }
}
