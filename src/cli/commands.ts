import { learnCommand } from './learn/command.js';
import { runCommand } from './run/command.js';

/** In the order of `--help`. Each lives in a folder of its own: see `defineCommand`. */
export const COMMANDS = [learnCommand, runCommand];
