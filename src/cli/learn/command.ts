import { Option } from 'commander';
import {
  defineCommand,
  repeatable,
  strictOption,
  withWorkerFlags,
  withSystemFlags,
  withSystemOperand,
} from '../define.js';
import { withLearnFlags } from './flags.js';

const HELP = `
Examples:
  stateglass learn todos.yaml -o todos.dot
  stateglass learn --exec 'python3 mapper.py' --inputs open,read,close`;

export const learnCommand = defineCommand('learn', () => import('./action.js'))
  .description('experiment on a system, and give back its state machine')
  .option('-o, --output <file>', 'write the model to a .dot, .json or .mmd file (repeatable)', repeatable)
  .addOption(
    new Option('--format <name>', 'how to print the model without -o')
      .choices(['dot', 'json', 'mermaid'])
      .conflicts(['output', 'json']),
  )
  .option('--report <file>', 'write an HTML page to explore the model in')
  .addOption(new Option('--kind <name>', 'where the model shows outputs').choices(['mealy', 'moore']))
  .addOption(strictOption())
  .addHelpText('after', HELP);

withSystemOperand(learnCommand, 'system', 'a project file, a model file or a module');
withSystemFlags(withWorkerFlags(withLearnFlags(learnCommand)));
