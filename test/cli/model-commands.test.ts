import { execFileSync } from 'node:child_process';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { XmlDocument } from 'libxml2-wasm';
import { describe, expect, it } from 'vitest';
import { toDot } from '../../src/formats/index.js';
import { ROOT, scratch, startStateglass, stateglass } from '../support/cli.js';
import { login } from '../support/models.js';
import { randomSevpa } from '../support/sevpas.js';
import { counterModule } from './systems.js';

const MODELS = { 'good.dot': toDot(login()), 'bad.dot': toDot(login({ readsAfterLogout: true })) };

async function folder(files: Record<string, string> = {}) {
  const cwd = await scratch({ ...MODELS, ...files });
  return {
    cwd,
    run: (...args: string[]) => stateglass(args, { cwd }),
    read: (name: string) => readFile(join(cwd, name), 'utf8'),
  };
}

describe('test', () => {
  it('reports the bug in examples/regression with a shortest trace, and passes the release before', async () => {
    const args = ['test', 'examples/regression', '--model', 'examples/regression/release-1.dot'];
    const [good, bad] = await Promise.all([stateglass(args), stateglass([...args, '--environment', 'next'])]);
    expect([good.code, bad.code], good.stderr + bad.stderr).toEqual([0, 1]);
    expect(good.stderr).toMatch(/^Suite: \d+ tests with \d+ inputs, from the Wp method/);
    expect(good.stdout).toMatch(/12 of 12 transitions[^]*at most 3 states/);
    const shown = /```text\n([^]*?)\n\nFailed/.exec(
      await readFile(join(ROOT, 'examples/regression/README.md'), 'utf8'),
    )![1];
    expect(shown).toContain('No shorter trace fails');
    expect(bad.stdout).toContain(shown);
  });

  it('gives a line that a shell turns into the failing run, and JUnit that keeps text as text', async () => {
    const model = (output: string) =>
      `digraph { 0 -> 1 [label="-it's $HOME / ]]>"]; 1 -> 1 [label="<b> / ${output}"] }`;
    const { cwd, run, read } = await folder({ 'a b.dot': model('</failure>\\u{1}'), 'm.dot': model('fine') });
    const { code, stdout } = await run('test', 'a b.dot', '--model', 'm.dot', '--junit', 'out.xml', '--json');
    const [failure] = JSON.parse(stdout).failures;
    expect([code, failure.word]).toEqual([1, ["-it's $HOME", '<b>']]);
    const script = `stateglass() { "${process.execPath}" "${ROOT}/dist/cli/main.js" "$@"; }; ${failure.command}`;
    expect(execFileSync('sh', ['-c', script], { cwd, encoding: 'utf8' })).toMatch(
      /\/ \]\]>\n<b> +\/ <\/failure>/,
    );
    const xml = XmlDocument.fromString(await read('out.xml'));
    expect(xml.get('//testsuite/@failures')!.content).toBe('1');
    expect(xml.get('//failure')!.content).toMatch(/\]\]>[^]*<\/failure>/);
  });

  it('takes the adaptive method, also to save, as learn takes a tour', async () => {
    const { run, read } = await folder();
    const adaptive = ['--model', 'good.dot', '--method', 'adaptive', '--max-inputs', '2000'];
    const [good, bad, saved, tour] = await Promise.all([
      run('test', 'good.dot', ...adaptive, '--junit', 'out.xml'),
      run('test', 'bad.dot', ...adaptive),
      run('test', ...adaptive, '--save', 's.json'),
      run('learn', 'good.dot', '--tester', 'tour'),
    ]);
    expect([good.code, bad.code, saved.code, tour.code]).toEqual([0, 1, 0, 0]);
    expect(bad.stdout).toMatch(/read after login, logout: [^]*from the model, after \d+ tests?\./);
    expect(tour.stderr).toContain('by a transition tour');
    const { method, tests } = JSON.parse(await read('s.json'));
    expect([method, tests.flat().length]).toEqual(['adaptive', 2000]);
    expect(good.stdout).toContain(`Passed ${tests.length} tests.`);
    expect(await read('out.xml')).toContain(`tests="${tests.length}" failures="0" errors="0" skipped="0"`);
    expect(await run('test', 'good.dot', '--suite', 's.json')).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('with 2,000 inputs, from adaptive random testing'),
    });
  });

  it('saves a suite, runs it later, and promises nothing of one that was edited', async () => {
    const { cwd, run, read } = await folder();
    expect((await run('test', '--model', 'good.dot', '--extra-states', '1', '--save', 's.json')).code).toBe(
      0,
    );
    const suite = JSON.parse(await read('s.json'));
    const variants = {
      cut: { ...suite, tests: suite.tests.slice(1) },
      typo: { ...suite, tests: [['ping', 'raed']] },
      future: { ...suite, version: 2 },
    };
    for (const [name, value] of Object.entries(variants))
      await writeFile(join(cwd, name), JSON.stringify(value, null, 1));
    const [bad, good, cut, typo, future] = await Promise.all([
      run('test', 'bad.dot', '--suite', 's.json'),
      ...['s.json', ...Object.keys(variants)].map((file) => run('test', 'good.dot', '--suite', file)),
    ]);
    expect(bad).toMatchObject({ code: 1, stdout: expect.stringContaining('bad.dot login logout read') });
    expect(good).toMatchObject({ code: 0, stdout: expect.stringContaining('at most 5 states') });
    expect(cut).toMatchObject({ code: 0, stdout: expect.stringContaining('Guarantee: None') });
    expect(typo).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/^typo:\d+:\d+: "raed" is not an input/),
    });
    expect(future).toMatchObject({ code: 2, stderr: expect.stringContaining('future:3:13: ') });
  });

  it('never looks passed to CI when the budget ran out or the system broke', async () => {
    const broken = `export const inputs = ${JSON.stringify(login().inputs)}, system = { reset() { throw new Error('down') }, step() {} };`;
    const { run, read } = await folder({ 'broken.mjs': broken });
    const runs = await Promise.all([
      run('test', 'good.dot', '--model', 'good.dot', '--max-resets', '2', '--junit', 'budget.xml'),
      run('test', 'broken.mjs', '--model', 'good.dot', '--junit', 'broken.xml'),
    ]);
    expect(runs.map(({ code }) => code)).toEqual([4, 3]);
    expect(await read('budget.xml')).toMatch(/errors="1" skipped="1"[^]*budget ran out/);
    expect(await read('broken.xml')).toMatch(/errors="1"[^]*down/);
  });

  it('says how far it came when it is interrupted', async () => {
    const slow = `export const inputs = ['a'], system = { reset() {}, step: () => new Promise((done) => { console.log('at work'); setTimeout(done, 20, 'x') }) };`;
    const { cwd } = await folder({ 'slow.mjs': slow, 'm.dot': 'digraph { 0 -> 0 [label="a/x"] }' });
    const command = startStateglass(
      ['test', 'slow.mjs', '--model', 'm.dot', '--extra-states', '100', '--method', 'wp'],
      { cwd },
    );
    await command.said(/at work/);
    command.child.kill('SIGINT');
    expect(await command.ended).toMatchObject({
      code: 130,
      stdout: expect.stringContaining('Not finished: interrupted'),
    });
  });

  it("keeps a project's secrets out of all that it writes", async () => {
    const project = `{ version: 1, secrets: [key], variables: { key: hunter2hunter2 }, symbols: { a: { steps: [], output: 'is \${key}' } } }`;
    const { run, read } = await folder({ 'p.yaml': project, 'm.dot': 'digraph { 0 -> 0 [label="a/x"] }' });
    const { code, stdout, stderr } = await run(
      'test',
      'p.yaml',
      '--model',
      'm.dot',
      '--set',
      'key=swordfish99',
      '--junit',
      'j.xml',
      '--report',
      'r.html',
    );
    expect(code, stderr).toBe(1);
    expect(stdout + stderr + (await read('j.xml')) + (await read('r.html'))).not.toMatch(
      /swordfish99|hunter2/,
    );
  });
});

it('diff prints the trace and then the cause, or JSON', async () => {
  const { run, read } = await folder();
  const [text, json, same] = await Promise.all([
    run('diff', 'good.dot', 'bad.dot', '--report', 'r.html'),
    run('diff', 'good.dot', 'bad.dot', '--json'),
    run('diff', 'good.dot', 'good.dot'),
  ]);
  expect(text.code).toBe(1);
  expect(text.stdout).toMatch(
    /> read +Failed \(401\) +Ok \(data\)\n\n1\. logout after login \(state 2\)[^]*which only B has/,
  );
  expect(await read('r.html')).toContain('B: bad.dot');
  expect(JSON.parse(json.stdout)).toMatchObject({
    equal: false,
    differences: [{ sites: [{ inputs: ['logout'] }] }],
  });
  expect(same).toEqual({ code: 0, stdout: 'The models are equal.\n', stderr: '' });
});

it('check has an exit code for each outcome', async () => {
  const { run } = await folder({ 'nested.dot': toDot(randomSevpa(1, 2)) });
  const never = ['--never', '^ (!login / Ok)*, read / Ok*', '--never', 'logout / Ok, read / Ok*'];
  const turnstile = [join(ROOT, 'examples/library/turnstile.js'), '--never', 'push / turned, push / turned'];
  const [holds, violated, typo, nested, live, cut] = await Promise.all([
    run('check', 'good.dot', ...never),
    run('check', 'bad.dot', ...never, '--json'),
    run('check', 'good.dot', '--never', 'read / OK'),
    run('check', 'nested.dot'),
    run('check', ...turnstile),
    run('check', ...turnstile, '--max-inputs', '2'),
  ]);
  expect([holds, violated, typo, nested, live, cut].map(({ code }) => code)).toEqual([0, 1, 2, 2, 1, 4]);
  expect(holds.stdout).toMatch(/state 3, after wrong, wrong\n.*: read, ping\n$/);
  expect(JSON.parse(violated.stdout).properties).toMatchObject([
    { holds: true, witness: null },
    { witness: { length: 3 } },
  ]);
  expect(typo.stderr).toMatch(/^pattern:1:8: "OK" matches no output. Did you mean "Ok"\?/);
  expect(live.stdout).toMatch(/Confirmed on the system: stateglass run .* coin coin push push\n/);
});

it('show writes a page by default, and replaces no page of another', async () => {
  const { run, read } = await folder({ 'bad.html': 'mine' });
  const runs = await Promise.all([
    run('show', 'good.dot'),
    run('show', 'good.dot', '-o', 'a.svg', '-o', 'a.mmd'),
    run('show', 'bad.dot'),
    run('show', 'good.dot', '-o', 'a.png'),
  ]);
  expect(runs.map(({ code }) => code)).toEqual([0, 0, 2, 2]);
  const starts = await Promise.all(
    ['good.html', 'a.svg', 'bad.html'].map(async (name) => (await read(name)).slice(0, 4)),
  );
  expect(starts).toEqual(['<!do', '<svg', 'mine']);
});

it('check does not call a witness confirmed that it has only replayed from its journal', async () => {
  const { run } = await folder({ 'counter.mjs': counterModule() });
  const check = (...flags: string[]) =>
    run('check', 'counter.mjs', '--never', 'up / 2', '--journal', 'run.jsonl', ...flags);
  const [first, second] = [await check(), await check('--max-seconds', '0')];
  expect([first.code, second.code]).toEqual([1, 1]);
  expect(first.stdout).toContain('Confirmed on the system');
  expect(second.stdout).toContain('Replayed from the journal');
  expect((await check()).stdout).toContain('Confirmed on the system');
});
