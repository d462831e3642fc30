import { ModelBuilder } from '../builder.js';
import type { Model } from '../model.js';
import { placeAt } from '../place.js';
import { readFlowchart } from './flowchart.js';
import { type Line, linesOf } from './lines.js';
import { readStateDiagram } from './state-diagram.js';

const STATE_DIAGRAM = /^stateDiagram(?:-v2)?(?=$|[\s;])/;
const FLOWCHART = /^(?:flowchart(?:-elk)?(?: +(?:TB|TD|BT|LR|RL))?|graph +(?:TB|TD|BT|LR|RL)) *(?:$|;|%%)/;

/** Whether a text that has this header is for `parseMermaid`. */
export function isMermaidHeader({ text }: Line): boolean {
  return STATE_DIAGRAM.test(text) || FLOWCHART.test(text);
}

/** Reads a flat state diagram, or a flowchart that `toMermaid` wrote. Inputs and outputs are strings. */
export function parseMermaid(text: string, header: Line, file: string): Model<string, string> {
  const builder = new ModelBuilder<number>((at) => (at === undefined ? { file } : placeAt(text, at, file)));
  const keyword = STATE_DIAGRAM.exec(header.text)?.[0];
  if (keyword !== undefined) return readStateDiagram(linesOf(text, header.offset + keyword.length), builder);
  const end = header.offset + FLOWCHART.exec(header.text)![0].replace(/%%$/, '').length;
  return readFlowchart(linesOf(text, end), builder);
}
