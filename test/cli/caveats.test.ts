import { readFile } from 'node:fs/promises';
import { expect, it } from 'vitest';
import { caveatTexts } from '../../src/cli/caveats.js';
import { Printer } from '../../src/cli/printer.js';
import { scratch, stateglass } from '../support/cli.js';
import { COUNTER_DOT, counterModule } from './systems.js';

const FILES = {
  'counter.dot': COUNTER_DOT,
  'counter.mjs': counterModule(),
  'lost.dot': 'digraph { a -> a [label="up / 404"]; a -> a [label="down / 404"] }',
  'lost.mjs': "export const inputs = ['up', 'down']; export const system = { reset() {}, step: () => 404 };",
};
const LOST = [{ code: 'NEVER_SUCCEEDED', inputs: ['up', 'down'] }, { code: 'SINGLE_STATE' }];

async function folder() {
  const cwd = await scratch(FILES);
  return {
    run: (line: string) => stateglass(line.split(' '), { cwd }),
    read: (file: string) => readFile(`${cwd}/${file}`, 'utf8'),
  };
}

it.each([
  'learn NAME.mjs',
  'test NAME.mjs --model NAME.dot',
  'test --model NAME.dot --save suite.json',
  'check NAME.dot',
  'check NAME.mjs',
])('%s tells of an empty model, and --strict makes that exit code 5', async (line) => {
  const { run } = await folder();
  const text = await run(line.replaceAll('NAME', 'lost'));
  expect([text.code, text.stdout + text.stderr]).toEqual([
    0,
    expect.stringMatching(/^Caveat \(SINGLE_STATE\): The model/m),
  ]);
  const json = await run(`${line.replaceAll('NAME', 'lost')} --strict --json`);
  expect([json.code, JSON.parse(json.stdout).caveats]).toMatchObject([5, LOST]);
  const sound = await run(`${line.replaceAll('NAME', 'counter')} --strict --json`);
  expect([sound.code, JSON.parse(sound.stdout).caveats]).toEqual([0, []]);
});

it.each([
  ['learn lost.mjs --patience infinity --max-inputs 30000', 4],
  ['test counter.mjs --model lost.dot', 1],
  ['check lost.dot --never up', 1],
])('%s keeps its exit code with --strict', async (line, code) => {
  const { run } = await folder();
  const ended = await run(`${line} --strict --json`);
  expect([ended.code, JSON.parse(ended.stdout).caveats]).toMatchObject([code, LOST]);
});

it('the reports have the caveats, and JUnit has an error for them only with --strict', async () => {
  const { run, read } = await folder();
  await run('learn lost.mjs --report learn.html');
  await run('test lost.mjs --model lost.dot --report test.html --junit lax.xml');
  await run('test lost.mjs --model lost.dot --junit strict.xml --strict');
  for (const page of ['learn.html', 'test.html'])
    expect(await read(page)).toMatch(/"tone":"doubtful".*"SINGLE_STATE"/);
  expect(await read('lax.xml')).toMatch(/errors="0".*<system-out>Caveat/s);
  expect(await read('strict.xml')).toMatch(/errors="1".*<error message="Caveat/s);
});

it('learn says what was ruled out, and when not even 0 extra states are', async () => {
  const { run } = await folder();
  const complete = 'learn counter.mjs --tester wp --extra-states 1';
  expect((await run(complete)).stderr).toMatch(
    /Ruled out:\n.* up to \d inputs\n.* repeats .*\n.* at most 4 states \(1 more/,
  );
  expect(JSON.parse((await run(`${complete} --json`)).stdout).tested.ruledOut).toMatchObject({
    extraStates: 1,
  });
  expect((await run('learn counter.mjs --tester tour')).stderr).toMatch(/Not proven:\n.*no more states than/);
});

it('indents a message of several lines, and still masks a secret that spans them', () => {
  const printer = new Printer(false);
  printer.addMask((text) => text.replaceAll('top\nsecret', '***'));
  expect(caveatTexts(printer, [{ code: 'X', message: 'One:\ntop\nsecret' }])).toEqual([
    'Caveat (X): One:\n  ***',
  ]);
});
