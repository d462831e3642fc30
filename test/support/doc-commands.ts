/** Runs the commands and the programs that a page shows. */
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { ROOT, stateglass } from './cli.js';
import { codeBlocks } from './doc-examples.js';

/** The arguments of each `stateglass` line in a page's `sh` blocks, with `examples/` made absolute. */
export function commandsOf(page: string): string[][] {
  const commands = codeBlocks(page)
    .filter(({ language }) => language === 'sh')
    .flatMap(({ code }) => [...code.matchAll(/^(?:npx )?stateglass (.*?)(?: +# .*)?$/gm)])
    .map(([, line]) =>
      line.match(/'[^']*'|\S+/g)!.map((word) => word.replace(/^'|'$/g, '').replace(/^examples/, `${ROOT}$&`)),
    );
  expect(commands, `the commands of ${page}`).not.toEqual([]);
  return commands;
}

/** Runs commands that must all succeed, in turn, and gives what each printed. */
export async function runCommands(commands: string[][], cwd: string): Promise<string[]> {
  const printed = [];
  for (const args of commands) {
    const { code, stdout, stderr } = await stateglass(args, { cwd });
    expect(code, `stateglass ${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
    printed.push(stdout);
  }
  return printed;
}

/** Runs a page's `js` blocks as one program. Gives the lines that it printed, and the comments after its `console.log`s. */
export async function runProgram(page: string) {
  const program = codeBlocks(page)
    .filter(({ language }) => language === 'js')
    .map(({ code }) => code)
    .join('\n');
  const { stdout } = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', program], {
    cwd: ROOT,
    env: { ...process.env, FORCE_COLOR: '0' },
  });
  const promised = [...program.matchAll(/console\.log\(.*; \/\/ (.*)/g)].map(([, line]) => line);
  return { printed: stdout.trimEnd().split('\n'), promised };
}
