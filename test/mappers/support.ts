import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/cli.js';

export const COUNTER = join(ROOT, 'test/mappers/counter.mjs');

/** The command line of the counter with these habits. */
export const counter = (habits = '') => `"${process.execPath}" "${COUNTER}" ${habits}`.trim();

/** The processes that the habit `pids` has noted in `file`. */
export const pidsIn = (file: string) => readFileSync(file, 'utf8').trim().split('\n').map(Number);

export function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
