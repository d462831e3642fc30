import { extname } from 'node:path';
import type { AnyModel } from '../automata/kinds.js';
import { StateglassError } from '../errors.js';
import { readText } from './decode.js';
import { toDot } from './dot/write.js';
import { toJson } from './json/write.js';
import { toMermaid } from './mermaid/write.js';
import type { Model } from './model.js';
import { modelIn, recognize } from './recognize.js';
import { writeWhole } from './write-file.js';

export const WRITERS = { dot: toDot, json: toJson, mermaid: toMermaid };

export type ModelFormat = keyof typeof WRITERS;

const EXTENSIONS: Readonly<Record<string, ModelFormat>> = {
  '.dot': 'dot',
  '.gv': 'dot',
  '.json': 'json',
  '.mmd': 'mermaid',
  '.mermaid': 'mermaid',
};

/** Reads a model from a file of DOT, JSON (our own, XState's or GraphWalker's) or Mermaid. The content tells which. */
export async function readModel(path: string): Promise<Model> {
  const text = await readText(path);
  return modelIn(recognize(text, path), text, path);
}

/** Writes `model`, whole or not at all, in the format that `path` ends in: `.dot`, `.gv`, `.json`, `.mmd` or `.mermaid`. */
export async function writeModel<I, O>(path: string, model: AnyModel<I, O>): Promise<void> {
  if (typeof path !== 'string') {
    throw new StateglassError('INVALID_ARGUMENT', 'writeModel takes a path as a string, and then the model.');
  }
  await writeWhole(path, WRITERS[formatOf(path)](model));
}

/** The format that a file's name asks for. A name with no ending, such as that of a pipe, gets DOT. */
export function formatOf(path: string): ModelFormat {
  const extension = extname(path).toLowerCase();
  const format = extension === '' ? 'dot' : EXTENSIONS[extension];
  if (format !== undefined) return format;
  throw new StateglassError(
    'INVALID_ARGUMENT',
    `No model format ends in "${extension}". Use .dot, .json or .mmd (Mermaid).`,
    { place: { file: path } },
  );
}
