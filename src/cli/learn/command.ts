import { Option } from 'commander';
import { defineCommand, repeatable, strictOption, withWorkerFlags, withSystemFlags } from '../define.js';
import { withLearnFlags } from './flags.js';

export const learnCommand = defineCommand('learn', () => import('./action.js'))
  .description('experiment on a system, and give back its state machine')
  .argument('<system>', 'a project file, a model file or a module')
  .option('-o, --output <file>', 'write the model to a .dot, .json or .mmd file (repeatable)', repeatable)
  .addOption(
    new Option('--format <name>', 'how to print the model without -o')
      .choices(['dot', 'json', 'mermaid'])
      .conflicts(['output', 'json']),
  )
  .option('--report <file>', 'write an HTML page to explore the model in')
  .addOption(new Option('--kind <name>', 'where the model shows outputs').choices(['mealy', 'moore']))
  .addOption(strictOption())
  .addHelpText('after', '\nExample:\n  stateglass learn todos.yaml -o todos.dot');

withSystemFlags(withWorkerFlags(withLearnFlags(learnCommand)));
