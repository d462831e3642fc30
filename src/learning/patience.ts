import type { Table } from '../automata/table.js';

/** How many inputs a hypothesis must survive when the user does not say. */
export function defaultPatience({ size, width }: Table, efforts: readonly number[]): number {
  return Math.max(500, 50 * size * width, ...efforts.slice(-10).map((effort) => 5 * effort));
}
