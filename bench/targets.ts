/** The machines to learn. */
import { readdir, stat } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { minimize } from '../src/automata/minimize.js';
import { NONE, type Table } from '../src/automata/table.js';
import { StateglassError } from '../src/errors.js';
import { readModel } from '../src/formats/index.js';
import { APPLICATIONS } from './families/applications.js';
import { FAMILIES, type Family } from './families/generated.js';
import { HELD_OUT } from './families/held-out.js';
import type { ModeName } from './modes.js';

/** Plain data, from which a worker gets the machine. */
export type Target = { name: string } & (
  { file: string } | { family: Family; size: number; inputCount: number } | { set: string }
);

/** Sets of machines whose name stands in place of a path. */
const SETS: Readonly<Record<string, Readonly<Record<string, () => Table>>>> = {
  '@applications': APPLICATIONS,
  '@held-out': HELD_OUT,
};

function generated(family: Family, inputCount: number, sizes: number[]): Target[] {
  return sizes.map((size) => ({ name: `${family}-${size}x${inputCount}`, family, size, inputCount }));
}

const FOR_COST = [
  ...generated('random', 10, [10, 100]),
  ...generated('lock', 3, [5, 8]),
  ...generated('sink', 10, [10, 30]),
];
const FOR_CPU = generated('random', 10, [1000, 10_000]);

/** Tells `notice` about each file that it skips. */
export async function findTargets(
  { paths, mode, models }: { paths: string[]; mode: ModeName; models?: RegExp },
  notice: (text: string) => void,
): Promise<Target[]> {
  const named = (await Promise.all(paths.map(targetsAt))).flat();
  const targets: Target[] = [];
  for (const target of paths.length > 0 ? named : mode === 'cpu' ? FOR_CPU : FOR_COST) {
    if (models && !models.test(target.name)) continue;
    try {
      await load(target);
      if (targets.some(({ name }) => name === target.name)) throw unfit('another model has that name');
      targets.push(target);
    } catch (error) {
      if (!(error instanceof StateglassError)) throw error;
      notice(`Skipped ${target.name}: ${error.message}`);
    }
  }
  if (targets.length === 0) throw new StateglassError('INVALID_ARGUMENT', 'There is no model to learn.');
  return targets;
}

/** Minimal and complete. */
export async function load(target: Target): Promise<Table> {
  if ('family' in target) return minimize(FAMILIES[target.family](target.size, target.inputCount));
  if ('set' in target) return minimize(SETS[target.set]![target.name]!());
  const model = await readModel(target.file);
  if (model.kind !== 'mealy') throw unfit('it is no Mealy machine');
  const table = minimize(model.table);
  if (table.next.includes(NONE)) throw unfit('it is partial');
  return table;
}

function unfit(reason: string): StateglassError {
  return new StateglassError('INVALID_MODEL', `${reason}.`);
}

async function targetsAt(path: string): Promise<Target[]> {
  if (Object.hasOwn(SETS, path)) return Object.keys(SETS[path]!).map((name) => ({ name, set: path }));
  return (await filesAt(path)).map((file) => ({ name: parse(file).name, file }));
}

async function filesAt(path: string): Promise<string[]> {
  const found = await stat(path).catch(() => undefined);
  if (!found) throw new StateglassError('FILE_ACCESS', `There is no file or folder "${path}".`);
  if (!found.isDirectory()) return [path];
  const names = (await readdir(path)).filter((name) => /\.(dot|json)$/i.test(name));
  return names.sort().map((name) => join(path, name));
}
