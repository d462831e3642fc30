import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { CHROMIUM, describeWithChromium } from '../../support/browser.js';
import { scratch, startStateglass } from '../../support/cli.js';
import { outputsOf } from '../../support/projects.js';
import { useSite } from './site.js';

/** A zombie has ended, though nobody may have reaped it. */
function isRunning(pid: string): boolean {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

describeWithChromium("the browser's process", () => {
  const site = useSite();

  it.runIf(process.platform === 'linux')('ends with a run that is killed', async () => {
    let path = '';
    const opened = new Promise((resolve) => (path = site.serve(resolve)));
    const cwd = await scratch({
      browser: `#!/bin/sh\necho $$ > "$0.pid"\nexec "${CHROMIUM}" "$@"\n`,
      'p.yaml': `{ version: 1, endpoints: { a: { url: "${site.url}", driver: web, browser: ./browser } }, symbols: { a: [open: ${path}] } }`,
    });
    chmodSync(join(cwd, 'browser'), 0o755);
    const { child: run, ended } = startStateglass(['run', 'p.yaml', 'a'], { cwd, env: { TMPDIR: cwd } });
    await Promise.race([opened, ended]);
    const pid = readFileSync(join(cwd, 'browser.pid'), 'utf8').trim();
    expect(isRunning(pid)).toBe(true);
    run.kill('SIGKILL');
    await vi.waitFor(() => expect(isRunning(pid)).toBe(false), 60_000);
  });

  it('says so if the program is no browser', async () => {
    const yaml = `endpoints: { a: { url: "${site.url}", driver: web, browser: "false" } }\nsymbols: { a: [open: /] }`;
    await expect(outputsOf(yaml, 'a')).rejects.toThrow(
      /The browser .*false did not start.*STATEGLASS_BROWSER/,
    );
  });
});
