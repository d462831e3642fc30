import { InvalidArgumentError, Option } from 'commander';
import { defineCommand, repeatable } from '../define.js';

export const initCommand = defineCommand('init', () => import('./action.js'))
  .description('write a first project file')
  .argument('[file]', 'a YAML file, or a folder for one', 'stateglass.yaml')
  .option('--openapi <file-or-url>', 'make one input of each operation in an OpenAPI or Swagger document')
  .option('--only <pattern>', 'take only the operations with this tag, path or name (repeatable)', repeatable)
  .option('--allow-host <host>', 'let a $ref be fetched from this host (repeatable)', repeatable)
  .addOption(new Option('--alex <file>', "import one of ALEX's exports").conflicts('openapi'))
  .option('--url <url>', 'where the system is', httpUrl)
  .option('--force', 'replace the file if it exists')
  .addHelpText('after', '\nExample:\n  stateglass init --openapi openapi.yaml --url http://127.0.0.1:8080');

function httpUrl(text: string): string {
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return text;
  throw new InvalidArgumentError('Give a URL such as http://127.0.0.1:3000.');
}
