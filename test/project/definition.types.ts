/** Compiled, never run: it holds the types of projects to what they promise. */
import { defineProject, learn, loadProject } from '../../src/index.js';

const project = defineProject({
  version: 1,
  endpoints: { api: 'http://127.0.0.1:3000' },
  actions: { pay: (args: { cents: number }) => args.cents > 0 },
  symbols: {
    read: [
      { request: 'GET /todos' },
      { expect: { status: 200 }, errorOutput: 'missing' },
      { pay: { cents: 1 } },
    ],
    poll: { steps: [{ retry: { steps: [(query) => query.message?.status === 200] } }], output: '${status}' },
  },
  learn: { algorithm: 'lstar', tester: { name: 'wp', extraStates: 1 } },
});

const { model } = await learn({ ...(await loadProject(project)) });
export const outputs: readonly (string | undefined)[] = model.run(['read']);
await learn({ ...(await loadProject('todos.yaml')) });

// @ts-expect-error: no such action
defineProject({ version: 1, symbols: { a: [{ reqest: 'GET /' }] } });
// @ts-expect-error: no such argument
defineProject({ version: 1, symbols: { a: [{ request: { pth: '/' } }] } });
// @ts-expect-error: a nested step has a flag of the wrong type
defineProject({ version: 1, symbols: { a: [{ retry: { steps: [{ echo: 'x', negated: 'yes' }] } }] } });
const actions = { pay: (cents: number) => cents > 0 };
// @ts-expect-error: the arguments of the project's own action
defineProject({ version: 1, actions, symbols: { a: [{ pay: 'all' }] } });
// @ts-expect-error: own actions do not open the door to any key
defineProject({ version: 1, actions, symbols: { a: [{ pya: 1 }] } });
