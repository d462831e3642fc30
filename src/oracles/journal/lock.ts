/**
 * Keeps a second writer out. The lock is a folder whose time is kept fresh, which works across machines but takes a
 * while to go stale. So a note beside it names the holder, and the lock of a process that has died is taken at once.
 */
import { readFileSync, realpathSync, rmSync, unlinkSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { lock } from 'proper-lockfile';
import { StateglassError } from '../../errors.js';
import { fileError } from '../../file-error.js';

const STALE_MS = 10_000;
const POLL_MS = 250;

// Node ignores this signal, so that a write past a limit on file size fails with an error. The lock's library listens
// to it, and would end the process if nobody else did.
process.on('SIGXFSZ', () => {});

/** The journals that this process holds. In a container, a dead process may have had the same id. */
const held = new Set<string>();

/** Gives the function that unlocks. `onLost` is called if another process takes the lock all the same. */
export async function lockJournal(file: string, onLost: () => void): Promise<() => Promise<void>> {
  const path = realpathSync(file);
  const note = `${path}.holder`;
  for (let waited = 0; ; waited += POLL_MS) {
    const holder = holderOf(path, note);
    try {
      if (holder && !holder.isAlive) {
        unlinkSync(note); // of two who come at once, this lets one through
        rmSync(`${path}.lock`, { recursive: true, force: true });
      }
      const release = await lock(path, { stale: STALE_MS, onCompromised: onLost });
      held.add(path);
      try {
        writeFileSync(note, `${process.pid} ${hostname()}`);
      } catch {
        // The lock holds without it.
      }
      return async () => {
        held.delete(path);
        if (holderOf(path, note)?.pid === process.pid) rmSync(note, { force: true });
        await release().catch(() => {});
      };
    } catch (cause) {
      const { code } = cause as NodeJS.ErrnoException;
      if ((code !== 'ELOCKED' && code !== 'ENOENT') || (code === 'ENOENT' && waited > 0))
        throw fileError(file, 'written', cause);
      if (holder?.isAlive || waited > STALE_MS + 1000) {
        const who = holder ? `process ${holder.pid}` : 'another process';
        const message = `The journal is in use by ${who}. Stop that run, or give this one another journal.`;
        throw new StateglassError('FILE_ACCESS', message, { place: { file } });
      }
    }
    await sleep(POLL_MS);
  }
}

/** Nothing if there is no note, or it is from another machine. */
function holderOf(path: string, note: string): { pid: number; isAlive: boolean } | undefined {
  let pid = 0;
  try {
    const [id, host] = readFileSync(note, 'utf8').split(' ');
    pid = Number(id);
    if (host !== hostname() || !(pid > 0)) return undefined;
    return { pid, isAlive: pid === process.pid ? held.has(path) : process.kill(pid, 0) };
  } catch (error) {
    return pid > 0 ? { pid, isAlive: (error as NodeJS.ErrnoException).code === 'EPERM' } : undefined;
  }
}
