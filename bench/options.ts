import { availableParallelism } from 'node:os';
import { Command, InvalidArgumentError, Option } from 'commander';
import { DEFAULT_TESTER } from '../src/equivalence/built-in.js';
import { DEFAULT_ALGORITHM } from '../src/learning/algorithms.js';
import { configure } from './configuration.js';
import { type ModeName, MODES } from './modes.js';

export interface Options {
  paths: string[];
  mode: ModeName;
  learners: string[];
  testers: string[];
  seeds?: number;
  firstSeed: number;
  models?: RegExp;
  peers?: string;
  limit: number;
  threads?: number;
  out: string;
}

const HELP = `
Cost is the resets plus the inputs that reach the system. Modes:
${Object.entries(MODES)
  .map(([name, { title }]) => `  ${name.padEnd(9)}${title}`)
  .join('\n')}`;

export function parseOptions(args: string[]): Options {
  const command = new Command('npm run bench --')
    .description('Learns simulated Mealy machines, and reports what that costs.')
    .argument(
      '[paths...]',
      'model files, folders of them, @applications or @held-out (default: generated machines)',
    )
    .addOption(new Option('--mode <name>', 'what to measure').choices(Object.keys(MODES)).default('first'))
    .option('--learners <names>', 'separated by commas; tuned as in adaptive:mergePenalty=4', learners, [
      DEFAULT_ALGORITHM,
    ])
    .option(
      '--testers <names>',
      'likewise; settings as in wp:extraStates=1 or adaptive:segmentLength=6',
      testers,
      [DEFAULT_TESTER],
    )
    .option('--seeds <count>', 'runs of each configuration (default: 15, and 3 for cpu)', count)
    .option('--first-seed <seed>', 'the others follow it', count, 1)
    .option('--models <regex>', 'only the models whose names match', pattern)
    .option('--peers <file>', 'a TSV table of costs to take ratios against')
    .option('--limit <seconds>', 'for each run', count, 120)
    .option('--threads <count>', `default: ${availableParallelism()}, and 1 for cpu`, count)
    .option('--out <folder>', 'for the tables and charts', 'out/bench')
    .option('--suite <name>', 'run a benchmark of bench/suites/ instead')
    .addHelpText('after', HELP)
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
    .parse(args, { from: 'user' });
  return { ...command.opts<Omit<Options, 'paths'>>(), paths: command.args };
}

function learners(text: string): string[] {
  return listOf(text, (learner) => configure(learner, DEFAULT_TESTER));
}

function testers(text: string): string[] {
  return listOf(text, (tester) => configure(DEFAULT_ALGORITHM, tester));
}

/** `check` refuses a bad item before any run starts. */
function listOf(text: string, check: (item: string) => unknown): string[] {
  const items = [...new Set(text.split(','))];
  items.forEach(check);
  return items;
}

function count(text: string): number {
  if (/^[1-9]\d{0,5}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number from 1 to 999999.');
}

function pattern(text: string): RegExp {
  try {
    return new RegExp(text, 'i');
  } catch {
    throw new InvalidArgumentError('It is no regular expression.');
  }
}
