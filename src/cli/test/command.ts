import { Option } from 'commander';
import {
  defineCommand,
  integer,
  positive,
  strictOption,
  withWorkerFlags,
  withSystemFlags,
} from '../define.js';

const HELP = `
Examples:
  stateglass test todos.yaml --model todos.dot --junit results.xml
  stateglass test --model todos.dot --extra-states 1 --save suite.json
  stateglass test todos.yaml --suite suite.json`;

const command = defineCommand('test', () => import('./action.js'))
  .description('test that a system still does what its model says')
  .usage('[options] [system] --model <file>')
  .argument(
    '[system]',
    'a project file, a model file or a module; not with --exec or --connect, and not needed to --save a suite',
  )
  .optionsGroup('The suite:')
  .option('--model <file>', 'make the suite from this model')
  .addOption(
    new Option('--suite <file>', 'run a saved suite').conflicts(['model', 'method', 'extraStates', 'save']),
  )
  .option(
    '--method <name>',
    'wp (default) and w are complete, tour is cheap; adaptive, random, random-wp, random-words and random-walk fill a budget',
  )
  .option(
    '--extra-states <k>',
    'stay complete if the system has up to k states more (default: 0)',
    integer(0),
  )
  .option('--save <file>', 'write the suite as JSON')
  .optionsGroup('The run:')
  .option('--max-failures <n>', 'stop after this many different failures (default: 1)', integer(1))
  .option('--parallel <n>', 'how many copies of the system answer side by side', integer(1))
  .option('--retries <n>', 'how often to try an unreachable system again (default: 7)', integer(0))
  .option(
    '--max-inputs <n>',
    'inputs that may reach the system (default: 10000 if the method fills a budget)',
    integer(1),
  )
  .option('--max-resets <n>', 'resets that may reach the system', integer(1))
  .option('--max-seconds <n>', 'time for the run', positive)
  .option('--junit <file>', 'write JUnit XML')
  .option('--report <file>', 'write an HTML page with the failures marked on the graph')
  .addOption(strictOption());

export const testCommand = withSystemFlags(withWorkerFlags(command)).addHelpText('after', HELP);
