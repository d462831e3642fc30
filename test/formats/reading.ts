/** Reads a model from text of any format, and shows it briefly. */
import { afterEach, beforeEach, vi } from 'vitest';
import { list } from '../../src/formats/list.js';
import type { Model } from '../../src/formats/model.js';
import { modelIn, recognize } from '../../src/formats/recognize.js';

/** As `readModel` would for a file named `m`. What is no string is given as JSON. */
export function read(content: unknown): Model {
  const text = typeof content === 'string' ? content : JSON.stringify(content, null, 1);
  return modelIn(recognize(text, 'm'), text, 'm');
}

/** `from input>to output` for each transition. */
export function rowsOf(model: Model): string[] {
  return list(model).transitions.map(({ from, input, to, output }) => `${from} ${input}>${to} ${output}`);
}

/** The warnings of the running test. */
export function useWarnings(): string[] {
  const warnings: string[] = [];
  beforeEach(() => {
    warnings.length = 0;
    vi.spyOn(process, 'emitWarning').mockImplementation((message) => void warnings.push(String(message)));
  });
  afterEach(() => void vi.restoreAllMocks());
  return warnings;
}
