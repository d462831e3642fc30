import { defineCommand, repeatable } from '../define.js';

export const showCommand = defineCommand('show', () => import('./action.js'))
  .description('draw a model, as a page to explore or as a picture')
  .argument('<model>', "a model file, or a run's journal")
  .option(
    '-o, --output <file>',
    "a .html, .svg, .dot, .json or .mmd file (repeatable; default: the model's name with .html)",
    repeatable,
  )
  .option('--all', 'keep self-loops, sinks and cross-links in a picture, however crowded it gets')
  .addHelpText('after', '\nExample:\n  stateglass show todos.dot -o todos.html -o todos.svg');
