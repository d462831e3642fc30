import { spawn, type ChildProcess } from 'node:child_process';
import { join } from 'node:path';
import { afterAll, beforeAll, vi } from 'vitest';
import { ROOT } from '../../../support/cli.js';
import { freePort, isListening } from '../../../support/ports.js';

/** Runs examples/notes for the surrounding `describe`. */
export function useNotes() {
  const notes = { url: '' };
  let server: ChildProcess;
  beforeAll(async () => {
    const port = await freePort();
    server = spawn(process.execPath, [join(ROOT, 'examples/notes/server.js'), String(port)], {
      stdio: 'ignore',
    });
    await vi.waitUntil(() => isListening(port), { timeout: 60_000 });
    notes.url = `http://127.0.0.1:${port}`;
  });
  afterAll(() => void server.kill());
  return notes;
}
