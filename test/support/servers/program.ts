import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, vi } from 'vitest';
import { freePort, isListening } from '../ports.js';
import { findProgram } from '../programs.js';

interface Launch {
  run: (string | number)[];
  /** Written into the folder first. */
  files?: Record<string, string>;
  env?: Record<string, string | number>;
  /** What it writes when it is ready. By default it is ready when it listens on all its ports. */
  ready?: RegExp;
}

/** A server program with free ports and a folder of its own, for the tests of the enclosing file or `describe`. */
export function useProgram<Name extends string>(
  names: Name[],
  plan: (ports: Record<Name, number>, folder: string) => Launch | Promise<Launch>,
) {
  const server = { ports: {} as Record<Name, number>, folder: '', log: '' };
  let child: ChildProcess | undefined;
  beforeAll(async () => {
    server.folder = await mkdtemp(join(tmpdir(), 'stateglass-'));
    for (const name of names) server.ports[name] = await freePort();
    const { run, files = {}, env, ready } = await plan(server.ports, server.folder);
    for (const [name, content] of Object.entries(files)) await writeFile(join(server.folder, name), content);
    const [program, ...args] = run.map(String);
    const options = {
      cwd: server.folder,
      env: { ...process.env, ...env } as NodeJS.ProcessEnv,
      detached: true,
    };
    const started = (child = spawn(findProgram(program) ?? program, args, options));
    for (const stream of [started.stdout, started.stderr]) stream.on('data', (data) => (server.log += data));
    const isReady = async () => {
      if (started.exitCode !== null) throw new Error(`${program} ended:\n${server.log}`);
      if (ready) return ready.test(server.log);
      return (await Promise.all(names.map((name) => isListening(server.ports[name])))).every(Boolean);
    };
    await vi.waitUntil(isReady, { timeout: 110_000, interval: 25 });
  });
  afterAll(async () => {
    if (child?.pid && child.exitCode === null && child.signalCode === null) {
      process.kill(-child.pid, 'SIGKILL'); // its whole group
      await once(child, 'exit');
    }
    await rm(server.folder, { recursive: true, force: true, maxRetries: 3 });
  });
  return server;
}
