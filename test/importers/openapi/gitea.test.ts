import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { readModel } from '../../../src/formats/index.js';
import { ROOT, scratch } from '../../support/cli.js';
import { findProgram } from '../../support/programs.js';

// Debian has no package of Gitea, so this may be skipped under CI too.
it('examples/gitea learns an organisation with its labels, and leaves none behind', async (context) => {
  if (!findProgram('gitea')) {
    process.stderr.write('Skipped examples/gitea: needs gitea\n');
    context.skip();
  }
  const cwd = await scratch();
  const script = join(ROOT, 'examples/gitea/learn.sh');
  const { stdout } = await promisify(execFile)('sh', [script, '--patience', '300'], { cwd });
  expect(stdout).toContain('Organisations left on the server: []');
  const model = await readModel(join(cwd, 'out/gitea/model.json'));
  const steps = [
    ['orgCreateLabel', 'Failed (404)'],
    ['orgCreate', 'Ok'],
    ['orgCreate', 'Failed (422)'],
    ['orgCreateLabel', 'Ok'],
    ['orgGetLabel', 'Ok (exclusive=false, is_archived=false)'],
    ['orgEditLabel', 'Ok'],
    ['orgGetLabel', 'Ok (exclusive=true, is_archived=true)'],
    ['orgDelete', 'Ok'],
    ['orgGetLabel', 'Failed (404)'],
  ];
  expect([model.size, model.run(steps.map(([input]) => input))]).toEqual([
    4,
    steps.map(([, output]) => output),
  ]);
});
