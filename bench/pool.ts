/** Spreads runs over workers. */
import { fileURLToPath } from 'node:url';
import workerpool from 'workerpool';
import { messageOf } from '../src/errors.js';
import type { Measurement, Setup } from './measure.js';
import type { Target } from './targets.js';

export interface Job {
  target: Target;
  setup: Setup;
}

export interface Run extends Job {
  /** Nothing if the run crashed or hung. */
  measured: Measurement | undefined;
}

const WORKER = fileURLToPath(new URL('worker.js', import.meta.url));
/** How long after its limit a run counts as hung, in seconds. */
const GRACE = 30;

/** In the order of `jobs`. A run that is timed gets a fresh process, so that the time and memory are its own. */
export async function runAll(jobs: readonly Job[], threads: number): Promise<Run[]> {
  const runs: Run[] = [];
  const progress = progressOf(jobs.length);
  const waiting = jobs.entries();

  async function work(): Promise<void> {
    let pool: workerpool.Pool | undefined;
    for (const [index, job] of waiting) {
      const { mode, limit } = job.setup;
      pool ??= workerpool.pool(WORKER, { maxWorkers: 1, workerType: mode === 'cpu' ? 'process' : 'thread' });
      runs[index] = { ...job, measured: undefined };
      try {
        const running = pool.exec('run', [job.target, job.setup]).timeout((limit + GRACE) * 1000);
        runs[index].measured = (await running) as Measurement;
      } catch (error) {
        const { learner, tester, seed } = job.setup;
        console.error(`Failed: ${job.target.name}, ${learner}, ${tester}, seed ${seed}: ${messageOf(error)}`);
        process.exitCode = 1;
      }
      progress(job.target.name);
      if (mode === 'cpu') await pool.terminate();
    }
    await pool?.terminate();
  }

  await Promise.all(Array.from({ length: threads }, work));
  return runs;
}

/** One live line on a terminal; elsewhere a line every ten seconds. */
function progressOf(total: number): (name: string) => void {
  let done = 0;
  let shown = performance.now();
  return (name) => {
    const line = `${++done} of ${total} runs (${name})`;
    if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${done < total ? line : ''}`);
    else if (performance.now() - shown > 10_000) {
      shown = performance.now();
      console.error(line);
    }
  };
}
