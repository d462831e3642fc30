import { InvalidArgumentError, Option } from 'commander';
import { defineCommand, repeatable } from '../define.js';
import { SOURCES } from './sources.js';

export const initCommand = defineCommand('init', () => import('./action.js'))
  .description('write a first project file')
  .argument('[file]', 'a YAML file, or a folder for one', 'stateglass.yaml')
  .addOption(
    source('openapi', '<file-or-url>', 'make one input of each operation in an OpenAPI or Swagger document'),
  )
  .addOption(source('har', '<file>', 'make inputs of the requests that a browser or a proxy recorded'))
  .addOption(source('postman', '<file>', 'make inputs of the requests in a Postman collection'))
  .addOption(source('alex', '<file>', "import one of ALEX's exports"))
  .option(
    '--only <pattern>',
    'take only the requests with this tag, folder, path or name (repeatable)',
    repeatable,
  )
  .option('--allow-host <host>', 'let a $ref be fetched from this host (repeatable)', repeatable)
  .option('--url <url>', 'where the system is', httpUrl)
  .option('--force', 'replace the file if it exists')
  .addHelpText(
    'after',
    '\nExamples:\n  stateglass init --openapi openapi.yaml --url http://127.0.0.1:8080\n  stateglass init --har session.har',
  );

function source(name: (typeof SOURCES)[number], value: string, description: string): Option {
  return new Option(`--${name} ${value}`, description).conflicts(SOURCES.filter((other) => other !== name));
}

function httpUrl(text: string): string {
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return text;
  throw new InvalidArgumentError('Give a URL such as http://127.0.0.1:3000.');
}
