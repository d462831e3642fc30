import { defineCommand, repeatable, strictOption, withSystemFlags, withSystemOperand } from '../define.js';
import { withLearnFlags } from '../learn/flags.js';

const HELP = `
Patterns:
  login / Ok          one step; "login" alone has any output, and * is any part of a name
  a, b                b at once after a
  a ... b             b any time after a
  a | b               either step; also  a / (x | y)  and  ((a, b) | c)
  !a / x              any step but that one;  a / !x  has any other output
  (a)*                any number of times
  ^ a                 at the very start

Example:
  stateglass check todos.dot --never 'delete, read / Ok*'
  stateglass check api.yaml --never '^ (!login / Ok)*, read / Ok*'`;

export const checkCommand = defineCommand('check', () => import('./action.js'))
  .description('find a trace that matches a pattern; also traps, and inputs that change nothing')
  .option('--never <pattern>', 'no trace may match (repeatable)', repeatable)
  .option('--reachable <pattern>', 'some trace must match (repeatable)', repeatable)
  .option('--allow-unseen-outputs', 'do not take an output that never occurs for a typo')
  .addOption(strictOption())
  .addHelpText('after', HELP);

withSystemOperand(
  checkCommand,
  'model',
  'a model file; or a project file or a module, which is learned for the purpose',
);
withSystemFlags(withLearnFlags(checkCommand));
