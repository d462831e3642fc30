#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { COMMANDS } from './commands.js';
import { EXIT } from './exit.js';

const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');
const { version, description } = JSON.parse(manifest) as { version: string; description: string };

const program = new Command('stateglass')
  .description(description)
  .version(version)
  .addHelpText(
    'after',
    '\nA system is a project file (YAML or JSON), a model file, a JavaScript module, or a mapper (--exec, --connect).',
  )
  .exitOverride();
for (const command of COMMANDS) {
  const call = `stateglass ${command.name()}`;
  program.addCommand(
    command.exitOverride().showHelpAfterError(`Usage: ${call} ${command.usage()}\nSee:   ${call} --help`),
  );
}

// A reader that has seen enough, such as `head`, must not keep a system from being closed.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE' && error.code !== 'EIO') throw error;
  });
}

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput;
}

// A user's module may have left a timer or a socket open, so leave as soon as all is printed.
await Promise.all(
  [process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))),
);
process.exit();
