import { defineCommand, repeatable } from '../define.js';

export const diffCommand = defineCommand('diff', () => import('./action.js'))
  .description('show how two models differ, as a shortest trace and by cause')
  .argument('<a>', 'a model file, such as that of the last release')
  .argument('<b>', 'another model file')
  .option(
    '--refusal <output>',
    'if one model has no outputs: an output of the other that refuses its input; * is any text (repeatable)',
    repeatable,
  )
  .option('--report <file>', 'write an HTML page with the differences marked on both graphs')
  .addHelpText('after', '\nExample:\n  stateglass diff v1.dot v2.dot');
