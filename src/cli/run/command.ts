import { defineCommand, withSystemFlags, withSystemOperand } from '../define.js';

const HELP = `
Examples:
  stateglass run todos.yaml create finish read
  stateglass run --exec 'python3 mapper.py' open read`;

export const runCommand = defineCommand('run', () => import('./action.js'))
  .description('give a system one word, and show the output of each input')
  .addHelpText('after', HELP);

withSystemOperand(withSystemFlags(runCommand), 'system', 'a project file, a model file or a module').argument(
  '[inputs...]',
  'the word; without one, the inputs are listed',
);
