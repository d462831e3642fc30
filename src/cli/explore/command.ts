import { assignment, defineCommand, integer, repeatable } from '../define.js';

export const exploreCommand = defineCommand('explore', () => import('./action.js'))
  .description('crawl a web application, report what breaks, and write a project for it')
  .argument('<url>', 'the page to start from')
  .option('-o, --output <file>', 'the project file to write', 'explored.yaml')
  .option('--report <file>', 'the HTML page to write', 'explored.html')
  .option('--force', 'replace the project file if it exists')
  .option('--fill <field=value>', 'data for forms, such as username=ada (repeatable)', assignment)
  .option('--forbid <topic>', 'take no action with this topic, such as delete (repeatable)', repeatable)
  .option('--forbid-selector <css>', 'touch nothing that matches this (repeatable)', repeatable)
  .option('--topic <name=words>', 'add keywords, with commas between, to a topic (repeatable)', assignment)
  .option('--ignore <text>', 'do not wait for requests with this in their URL (repeatable)', repeatable)
  .option('--max-steps <n>', 'stop after this many actions', integer(1), 300)
  .option('--headed', "show the browser's window")
  .addHelpText(
    'after',
    '\nIt clicks and submits all that is not forbidden, so point it at a test system.\n\nExample:\n' +
      '  stateglass explore http://127.0.0.1:3000 --fill username=ada --fill password=s3cret --forbid payment',
  );
