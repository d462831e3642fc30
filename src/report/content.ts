/** All that a report says, as data for its page. */
import type { Comparison } from '../formats/wording.js';
import type { CurvePoint } from './curve.js';
import type { Diagram } from './drawing/diagram.js';

export interface Sheet {
  readonly name: string;
  readonly diagram: Diagram;
  /** Cells that differ or failed, the most telling first. */
  readonly markedCells: readonly number[];
  readonly markedStates: readonly number[];
}

export interface Finding {
  readonly title: string;
  readonly lines: readonly string[];
  /** To step through on the graph. */
  readonly word: readonly string[];
  readonly comparison?: Comparison | undefined;
  readonly command?: string | undefined;
  readonly attachments?: readonly { name: string; shownAs: 'text' | 'image' | 'download'; content: string }[];
}

export interface Content {
  readonly title: string;
  readonly subtitle: string;
  /** One model, or the two of a diff. */
  readonly sheets: readonly Sheet[];
  readonly verdict?: { readonly text: string; readonly tone: 'good' | 'bad' | 'open' | 'doubtful' };
  readonly caveats?: readonly { code: string; message: string }[];
  readonly facts: readonly (readonly [name: string, text: string])[];
  /** Headings with their items, after the facts. */
  readonly lists?: readonly (readonly [heading: string, items: readonly string[]])[];
  readonly findings: readonly Finding[];
  readonly curve?: readonly CurvePoint[] | undefined;
}
