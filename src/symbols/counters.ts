/**
 * Counters that outlive a run. Each is a folder with one empty file, whose name is the value. Renaming that file is
 * an atomic compare-and-swap: of all who try to replace one value, in any process, one succeeds and the others read
 * again. There is no lock to go stale, and a crash leaves the old value or the new.
 */
import { mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf, StateglassError } from '../errors.js';

const VALUE = /^v1_(-?\d+)$/;
const fileOf = (value: number): string => `v1_${value}`;
/** A listing made during a rename may show both names or neither, but not this many times in a row. */
const LISTINGS = 1000;

export class Counters {
  readonly #folder: string;
  /** The declared counters, with the values that they start from. */
  readonly initial: ReadonlyMap<string, number>;

  constructor(folder: string, initial: ReadonlyMap<string, number>) {
    this.#folder = folder;
    this.initial = initial;
  }

  read(name: string): number | undefined {
    if (!this.initial.has(name)) return undefined;
    return this.#guard(name, (folder) => stored(folder) ?? this.initial.get(name));
  }

  /** Replaces the value by `change` of it, and returns the new one. */
  update(name: string, change: (value: number) => number): number {
    return this.#guard(name, (folder) => {
      for (;;) {
        const value = stored(folder);
        if (value === undefined) {
          this.#create(folder, this.initial.get(name)!);
          continue;
        }
        const next = change(value);
        if (!Number.isSafeInteger(next)) throw new Error(`${next} is no whole number below 2^53`);
        try {
          renameSync(join(folder, fileOf(value)), join(folder, fileOf(next)));
          return next;
        } catch (error) {
          if (!isMissing(error)) throw error;
        }
      }
    });
  }

  /** The folder appears with its file in it, or not at all. */
  #create(folder: string, value: number): void {
    mkdirSync(this.#folder, { recursive: true });
    const draft = mkdtempSync(join(this.#folder, '.new-'));
    try {
      writeFileSync(join(draft, fileOf(value)), '');
      renameSync(draft, folder);
    } catch (error) {
      rmSync(draft, { recursive: true, force: true });
      if (stored(folder) === undefined) throw error; // otherwise another process was first
    }
  }

  #guard<T>(name: string, work: (folder: string) => T): T {
    // Capitals are escaped too, for file systems that ignore case.
    const safe = name.replace(/[^a-z0-9-]/gu, (character) => `_${character.codePointAt(0)!.toString(16)}_`);
    const folder = join(this.#folder, safe || '_');
    try {
      return work(folder);
    } catch (cause) {
      const message = `The counter "${name}" cannot be kept in ${folder}: ${messageOf(cause)}.`;
      throw new StateglassError('FILE_ACCESS', message, { cause });
    }
  }
}

function stored(folder: string): number | undefined {
  for (let listing = 0; listing < LISTINGS; listing++) {
    try {
      const values = readdirSync(folder).flatMap((file) => VALUE.exec(file)?.[1] ?? []);
      if (values.length === 1) return Number(values[0]);
    } catch (error) {
      if (isMissing(error)) return undefined;
      throw error;
    }
  }
  throw new Error('the folder should hold one file, named like v1_42. Delete the folder to start again');
}

function isMissing(error: unknown): boolean {
  return (error as NodeJS.ErrnoException).code === 'ENOENT';
}
