import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readModel } from '../../src/index.js';
import { counter, isAlive, pidsIn } from '../mappers/support.js';
import { scratch, startStateglass, stateglass } from '../support/cli.js';
import { commandsOf, runCommands, runProgram } from '../support/doc-commands.js';
import { codeBlocks } from '../support/doc-examples.js';
import { describeWith } from '../support/programs.js';

it('learns a mapper with a journal and a report, and tests another against the model', async () => {
  const cwd = await scratch();
  const learn = ['learn', '--exec', counter('log'), '--inputs', 'inc, get', '--journal', 'j', '--json'];
  const first = await stateglass([...learn, '-o', 'm.dot', '--report', 'r.html'], { cwd });
  expect([first.code, JSON.parse(first.stdout).states], first.stderr).toEqual([0, 3]);
  expect(first.stderr).not.toContain('got inc');
  expect(readFileSync(join(cwd, 'r.html'), 'utf8')).toMatch(/<title>counter\.mjs/);

  const exec = counter('modulus=2');
  const failed = await stateglass(['test', '--exec', exec, '--model', 'm.dot', '--save', 's.json'], { cwd });
  expect([failed.code, failed.stdout]).toEqual([
    1,
    expect.stringContaining(`stateglass run --exec '${exec}' inc inc get`),
  ]);
  expect((await stateglass(['test', '--exec', counter(), '--suite', 's.json'], { cwd })).code).toBe(0);
});

it('runs the operands as the word, and shows all lines with --verbose', async () => {
  const args = ['run', '--exec', counter('log'), '--verbose', 'inc,get', 'SYN(V,0)'];
  const { stdout, stderr } = await stateglass(args);
  expect(stdout).toBe('inc      / ok\nget      / 1\nSYN(V,0) / unknown SYN(V,0)\n');
  for (const line of ['> get', '< 1', 'got get']) expect(stderr).toContain(`  ${line}`);
});

it('fails a run whose last input got a second line', async () => {
  const { code, stderr } = await stateglass([
    'run',
    '--exec',
    counter('twice=get gap=50 slowReset=600'),
    '--reset-answers',
    'yes',
    'inc',
    'get',
  ]);
  expect([code, stderr]).toEqual([3, expect.stringContaining('more lines than it was asked for')]);
});

it('leaves no process behind after Ctrl-C', async () => {
  const cwd = await scratch();
  const args = ['run', '--exec', counter('pids=pids log'), '--timeout', '600', '--verbose', 'inc', 'hang'];
  const running = startStateglass(args, { cwd });
  await running.said(/got hang/);
  running.child.kill('SIGINT');
  expect([(await running.ended).code, pidsIn(join(cwd, 'pids')).map(isAlive)]).toEqual([130, [false]]);
});

const FILES = {
  'my mapper.py': 'import sys\n',
  'm.jar': new Uint8Array([0x50, 0x4b, 3, 4, 0, 0]),
  mapper: '\x7fELF\0\0\0',
  'm.js': "require('readline').createInterface({ input: process.stdin }).on('line', console.log);",
  'm.dot': 'digraph { __start0 -> a; a -> a [label="x / y"] }',
};

it.each([
  [['learn'], "missing required argument 'system'"],
  [['learn', 'my mapper.py'], `stateglass learn --exec 'python3 "my mapper.py"' --inputs a,b,c`],
  [['run', 'm.jar'], "stateglass run --exec 'java -jar m.jar' a b c"],
  [['check', 'mapper'], 'stateglass check --exec ./mapper --inputs a,b,c'],
  [['learn', 'm.js', '--inputs', 'a'], "stateglass learn --exec 'node m.js' --inputs a,b,c"],
  [['learn', '127.0.0.1:9000'], 'stateglass learn --connect 127.0.0.1:9000 --inputs a,b,c'],
  [['learn', '--exec', 'python3', 'm.py', '--inputs', 'a'], 'needs quotes'],
  [['learn', '--exec', 'a'], "Name the mapper's inputs"],
  [['learn', '--exec', 'a', '--inputs', 'a,,b'], 'An input is empty'],
  [['worker', '--exec', 'a', '--inputs', 'a', '--inputs', 'a', '--queue', 'none'], 'named twice'],
  [['learn', '--exec', 'a', '--connect', '127.0.0.1:9000'], 'cannot be used with'],
  [['learn', '--exec', 'a', '--threads', '2'], 'cannot be used with'],
  [['learn', 'm.dot', '--reset', 'again'], '--reset goes with --exec or --connect'],
])('%j says what to type', async (args, advice) => {
  const result = await stateglass(args, { cwd: await scratch(FILES) });
  expect(result).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(advice) });
});

describeWith('python3', 'with Python', () => {
  it('docs/mappers.md', async () => {
    const { code } = codeBlocks('docs/mappers.md').find(({ language }) => language === 'python')!;
    const cwd = await scratch({ 'mapper.py': code });
    const printed = await runCommands(commandsOf('docs/mappers.md'), cwd);
    expect(printed).toContain('push / blocked\ncoin / taken\npush / turned\n');
    expect(existsSync(join(cwd, 'turnstile.dot'))).toBe(true);
    const program = await runProgram('docs/mappers.md');
    expect(program.printed).toEqual(program.promised);
  });

  it('examples/mapper finds that a writer who waits to commit keeps new readers out', async () => {
    const file = join(await scratch(), 'locks.dot');
    const { code, stderr } = await stateglass(['learn', 'examples/mapper', '-o', file]);
    expect(code, stderr).toBe(0);
    const model = await readModel(file);
    const word = [
      'a.begin',
      'a.read',
      'b.begin',
      'b.write',
      'b.commit',
      'a.commit',
      'a.read',
      'b.commit',
      'a.read',
    ];
    expect(model.kind === 'mealy' && model.run(word).slice(4)).toEqual([
      'locked',
      'ok',
      'locked',
      'ok',
      'ok',
    ]);
  });
});
