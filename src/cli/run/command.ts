import { defineCommand, withSystemFlags } from '../define.js';

export const runCommand = withSystemFlags(
  defineCommand('run', () => import('./action.js'))
    .description('give a system one word, and show the output of each input')
    .argument('<system>', 'a project file, a model file or a module')
    .argument('[inputs...]', 'the word; without one, the inputs are listed'),
).addHelpText('after', '\nExample:\n  stateglass run todos.yaml create finish read');
