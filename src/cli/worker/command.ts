import { defineCommand, integer, withSystemFlags, withSystemOperand } from '../define.js';

const HELP = `
Example:
  stateglass worker todos.yaml --queue redis://127.0.0.1:6379
  stateglass learn todos.yaml --queue redis://127.0.0.1:6379`;

export const workerCommand = withSystemFlags(
  defineCommand('worker', () => import('./action.js'))
    .description('answer the queries of learn and test from a queue, until Ctrl-C')
    .requiredOption('--queue <url>', 'the Redis that the learner uses')
    .option('--parallel <n>', 'how many copies of the system to run here', integer(1)),
).addHelpText('after', HELP);

withSystemOperand(workerCommand, 'system', 'a project file, a model file or a module');
