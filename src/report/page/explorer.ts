import type { Content, Sheet } from '../content.js';
import { cellsAlong, type Diagram } from '../drawing/diagram.js';
import { type Filter, firstFilter } from '../drawing/view.js';

/** What the reader has chosen. Every part of the page changes it through these methods, and redraws when told. */
export class Explorer {
  sheet: Sheet;
  filter: Filter;
  selected: number;
  /** The trace, the cells that it takes, and how many of those have been stepped through. */
  word: readonly string[] = [];
  cells: readonly number[] = [];
  position = 0;
  readonly #listeners: (() => void)[] = [];

  constructor({ sheets }: Content) {
    this.sheet = sheets[0]!;
    this.filter = firstFilter(this.diagram);
    this.selected = this.diagram.initial;
  }

  get diagram(): Diagram {
    return this.sheet.diagram;
  }

  /** Calls `listener` now, and after each change. */
  watch(listener: () => void): void {
    this.#listeners.push(listener);
    listener();
  }

  open(sheet: Sheet): void {
    this.sheet = sheet;
    this.filter = { ...this.filter, hiddenOutputs: new Set() };
    this.follow(this.word);
  }

  show(change: Partial<Filter>): void {
    this.filter = { ...this.filter, ...change };
    this.#changed();
  }

  select(state: number): void {
    this.selected = state;
    this.#changed();
  }

  follow(word: readonly string[]): void {
    this.word = word;
    this.cells = cellsAlong(this.diagram, word);
    this.stepTo(word.length);
  }

  stepTo(position: number): void {
    this.position = Math.max(0, Math.min(position, this.cells.length));
    this.select(this.diagram.next[this.cells[this.position - 1] ?? -1] ?? this.diagram.initial);
  }

  #changed(): void {
    for (const listener of this.#listeners) listener();
  }
}
