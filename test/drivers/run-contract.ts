/** What `run` promises, wherever the program runs. The tests' servers are on this machine, so pids mean the same. */
import { readFileSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { inOrder, said } from './steps.js';

/** A process that has ended may still wait for a parent to collect it. */
export function isRunning(pid: string): boolean {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${Number(pid)}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

export function runContract(title: string, endpoint: () => unknown): void {
  const outputs = (symbols: unknown[], variables = {}) =>
    inOrder({ variables, endpoints: { there: endpoint() } }, symbols);
  const sh = (script: string, more = {}) => ({ run: { command: ['sh', '-c', script], ...more } });

  describe(`run: ${title}`, () => {
    it('gives output, errors and the exit code', async () => {
      expect(
        await outputs([
          said({ run: { command: 'tr a-z A-Z', stdin: 'one\ntwo\n' } }, '${status} ${text}'),
          said(
            { ...sh('echo out; echo err >&2; exit 3'), ignoreFailure: true },
            '${status} ${text} ${stderr}',
          ),
          said(sh('exit 3')),
          said(sh('printf %s "$A"', { env: { A: `it's $HOME` } }), '${text}'),
          said({ run: { command: 'true', stdin: 'x'.repeat(200_000) } }),
          {
            steps: [{ mkdir: 'a b' }, sh('basename "$PWD"; rmdir "$PWD"', { cwd: 'a b' })],
            output: '${text}',
          },
        ]),
      ).toEqual(['0 ONE\nTWO', '3 out err', 'Failed (3)', `it's $HOME`, '0', 'a b']);
    });

    it('keeps each value in one argument', async () => {
      const values = { a: `x y'; echo "$(id)" \`id\` * ~ \\\n#`, b: '' };
      const step = {
        run: { command: 'printf <%s> ${a} ${b} -${b}- ~', parameters: { '--day': '${a}', n: 2 } },
      };
      expect(await outputs([said(step, '${text}')], values)).toEqual([
        `<${values.a}><><--><~><--day=${values.a}><n=2>`,
      ]);
    });

    it("names a job's statuses", async () => {
      const statuses = { 0: 'COMPLETED', 3: 'SKIPPED' };
      const job = (code: number, more = {}) =>
        said(sh(`exit ${code}`, { statuses: { ...statuses, ...more } }), '${status} ${exitCode}');
      expect(await outputs([job(0), job(3), job(4), job(4, { other: 'FAILED' })])).toEqual([
        'COMPLETED 0',
        'SKIPPED 3',
        'Failed (4)',
        'FAILED 4',
      ]);
    });

    it('ends a program at its timeout, and one that is left when the query ends', async () => {
      const sleeper = (more = {}) => sh('echo $$ > pid; exec sleep 600', more);
      const pid = {
        steps: [
          { read: { path: 'pid', wait: '60s', where: { regex: '\\d' } } },
          { set: { pid: '${body}' } },
          { delete: 'pid' },
        ],
        output: '${pid}',
      };
      const [late, first, , second] = await outputs([
        said(sleeper({ timeout: '1s' })),
        pid,
        [{ async: [sleeper()] }],
        pid,
      ]);
      expect([late, first, second]).toEqual([
        'Failed (silence)',
        expect.stringMatching(/^\d+$/),
        expect.stringMatching(/^\d+$/),
      ]);
      await vi.waitUntil(() => !isRunning(first) && !isRunning(second), { timeout: 20_000 });
    });
  });
}
