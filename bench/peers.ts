import { tsvParse } from 'd3';
import { StateglassError } from '../src/errors.js';
import { readText } from '../src/formats/decode.js';

/** What other tools cost: by model, then by column. A cell that holds no cost is left out. */
export type Peers = ReadonlyMap<string, ReadonlyMap<string, number>>;

export async function readPeers(file: string, needed: readonly string[]): Promise<Peers> {
  const rows = tsvParse(await readText(file));
  const missing = ['model', ...needed].find((column) => !rows.columns.includes(column));
  if (missing)
    throw new StateglassError('INVALID_FILE', `There is no column "${missing}".`, { place: { file } });
  return new Map(
    rows.map((row) => {
      const cells = Object.entries(row).map(([column, text]) => [column, Number(text)] as const);
      return [row.model!, new Map(cells.filter(([, cost]) => cost > 0))];
    }),
  );
}
