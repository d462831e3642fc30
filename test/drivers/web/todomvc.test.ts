import { join } from 'node:path';
import { expect, it } from 'vitest';
import { learn, loadProject } from '../../../src/index.js';
import { describeWithChromium } from '../../support/browser.js';
import { ROOT } from '../../support/cli.js';
import { ask } from '../../support/projects.js';
import { useSharedBrowser } from './site.js';

const [CREATE, DELETE, TOGGLE] = ['create todo', 'delete todo', 'toggle completed'].map(
  (verb) => `${verb} <apples>`,
);
const load = () => loadProject(join(ROOT, 'examples/todomvc/stateglass.yaml'));

describeWithChromium('examples/todomvc', () => {
  useSharedBrowser();

  it('answers each of its inputs', async () => {
    const run = [
      ['get todos left', 'Failed (1)'],
      [DELETE, 'Failed (2)'],
      [CREATE, 'Ok'],
      [CREATE, 'Failed (2)'],
      ['clear completed', 'Failed (1)'],
      ['show completed', 'Ok'],
      ['get visible todos', 'Ok (0)'],
      [DELETE, 'Failed (3)'],
      ['toggle completed all', 'Ok'],
      ['get visible todos', 'Ok (1)'],
      [TOGGLE, 'Ok'],
      ['show active', 'Ok'],
      ['get todos left', 'Ok (1)'],
      [TOGGLE, 'Ok'],
      ['show all', 'Ok'],
      ['clear completed', 'Ok'],
      ['show all', 'Failed (1)'],
    ];
    const project = await load();
    const word = run.map(([input]) => input);
    expect(new Set(word)).toEqual(new Set(project.inputs));
    expect(await ask(project, word)).toEqual([run.map(([, output]) => output)]);
  });

  it('learns that a todo is missing, active or completed', async () => {
    const inputs = [CREATE, TOGGLE, 'clear completed'];
    const { model } = await learn({ ...(await load()), inputs, patience: 40 });
    expect(model.size).toBe(3);
    expect(model.run([CREATE, TOGGLE, TOGGLE, 'clear completed', TOGGLE, 'clear completed', TOGGLE])).toEqual(
      ['Ok', 'Ok', 'Ok', 'Failed (1)', 'Ok', 'Ok', 'Failed (1)'],
    );
  });
});
