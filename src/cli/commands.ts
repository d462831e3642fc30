import { checkCommand } from './check/command.js';
import { diffCommand } from './diff/command.js';
import { exploreCommand } from './explore/command.js';
import { initCommand } from './init/command.js';
import { learnCommand } from './learn/command.js';
import { runCommand } from './run/command.js';
import { showCommand } from './show/command.js';
import { testCommand } from './test/command.js';
import { workerCommand } from './worker/command.js';

/** In the order of `--help`. Each lives in a folder of its own: see `defineCommand`. */
export const COMMANDS = [
  learnCommand,
  runCommand,
  testCommand,
  diffCommand,
  checkCommand,
  showCommand,
  exploreCommand,
  initCommand,
  workerCommand,
];
