import type { Command } from 'commander';
import { integer, positive, repeatable } from '../define.js';

/** The flags of every command that learns. `optionsOf` takes their values. */
export function withLearnFlags(command: Command): Command {
  return command
    .optionsGroup('Learning:')
    .option(
      '--example <word>',
      'a word that is known to matter, such as open,approve,merge (repeatable)',
      repeatable,
    )
    .option(
      '--counter-limit <n>',
      'have the default tester find limits of up to n repeats of one input (default: 32)',
      integer(1),
    )
    .option('--algorithm <name>', 'adaptive (default), ttt or lstar')
    .option(
      '--tester <name>',
      'adaptive (default), w, wp, tour, random, random-words, random-walk or random-wp (repeatable)',
      repeatable,
    )
    .option('--extra-states <k>', 'how many unseen states w and wp allow for (default: 2)', integer(0))
    .option('--patience <inputs>', 'how many inputs of testing a model must survive, or "infinity"', patience)
    .option('--parallel <n>', 'how many copies of the system answer side by side', integer(1))
    .optionsGroup('Long runs:')
    .option('--journal <file>', 'keep every answer in this file; the same command then resumes')
    .option('--drop-changed', "drop the journal's answers that rest on a symbol which has changed")
    .option('--repeats <n>', 'how many times an unforeseen answer must be seen (default: 1)', integer(1))
    .option('--retries <n>', 'how often to try an unreachable system again (default: 7)', integer(0))
    .optionsGroup('Budgets (exit code 4 when one runs out):')
    .option('--max-inputs <n>', 'inputs that may reach the system', integer(0))
    .option('--max-resets <n>', 'resets that may reach the system', integer(0))
    .option('--max-seconds <n>', 'time for the run', (text) => (text === '0' ? 0 : positive(text)))
    .option('--max-states <n>', 'states that the model may have', integer(1))
    .optionsGroup('Options:');
}

function patience(text: string): number {
  return /^inf(?:inity)?$/i.test(text) ? Infinity : integer(0)(text);
}
