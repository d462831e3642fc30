import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { hostOf } from '../../src/distributed/hosting.js';
import { remoteRunner } from '../../src/distributed/remote/remote-runner.js';
import { learn } from '../../src/index.js';
import { scratch, stateglass } from '../support/cli.js';
import { projectOf } from '../support/projects.js';
import { withRunCaveats } from '../support/run-caveats.js';

const LEAKY = `version: 1
endpoints: { db: 'sqlite::memory:' }
variables: { table: hunter2hunter2 }
secrets: [table]
symbols: { a: [sql: SELECT 1] }
finally:
  - sql: SELECT 1
  - sql: DELETE FROM hunter2hunter2
`;

const dialog = (script: string, receive = '{}') => `
endpoints:
  tool: { url: 'folder:\${tmpDir}/d', program: [sh, -c, ${JSON.stringify(script)}] }
symbols:
  ping: { steps: [send: ping, receive: ${receive}], output: '\${text}' }
  quit: [send: quit, close]
`;

/** The incidents of one query. */
async function incidentsOf(yaml: string, ...word: string[]) {
  const system = await (await projectOf(yaml)).system();
  try {
    await system.reset();
    for (const input of word) await system.step(input);
    await system.cleanup();
    return system.takeIncidents();
  } finally {
    await system.close();
  }
}

const learnProject = async (yaml: string, options = {}) =>
  withRunCaveats(async () => learn({ ...(await projectOf(yaml)), patience: 20, ...options }));

describe('a failed step of finally', () => {
  const caveat = {
    code: 'FINALLY_FAILED',
    message: expect.stringMatching(/^Step 2 .*p\.yaml:8.*no such table: \*\*\*/),
  };

  it('is one caveat for all workers, unless it may fail', async () => {
    expect((await learnProject(LEAKY, { parallel: 2 })).caveats).toMatchObject([caveat]);
    expect((await learnProject(`${LEAKY}    ignoreFailure: true\n`)).caveats).toEqual([]);
  });

  it('outlasts a resume, and goes with the answers that it belongs to', async () => {
    const journal = join(await scratch(), 'run.jsonl');
    await learnProject(LEAKY, { journal });
    const { caveats } = await learnProject(LEAKY, { journal, budget: { resets: 0 } });
    expect(caveats).toMatchObject([caveat, { code: 'JOURNAL_UNCHECKED' }]);
    expect(caveats[0].message).toContain('in an earlier run');
    expect(await readFile(journal, 'utf8')).not.toContain('hunter2');
    const mended = LEAKY.replace('DELETE FROM hunter2hunter2', 'SELECT 2');
    for (let run = 0; run < 2; run++)
      expect((await learnProject(mended, { journal, dropChanged: true })).caveats).toEqual([]);
  });

  it('reaches the learner from a remote worker', async () => {
    const { inputs, system } = await projectOf(LEAKY);
    const host = await hostOf({ kind: 'reactive', inputs, system }, 0);
    const send = async (request) => JSON.parse(JSON.stringify(await host.serve(request)));
    const link = { send, end: () => host.end(), close: () => host.close() };
    const workerPool = { runners: (context) => remoteRunner(link, context) };
    const { caveats } = await learnProject(LEAKY, { workerPool });
    expect(caveats).toMatchObject([{ ...caveat, inputs: expect.arrayContaining(['a']) }]);
  });

  it('is one warning in run and in test', { tags: ['slow'] }, async () => {
    const model = 'digraph { __start0 -> s0; s0 -> s0 [label="a / Ok"] }';
    const cwd = await scratch({ 'p.yaml': LEAKY, 'm.dot': model });
    for (const command of [
      'run p.yaml a a',
      'test p.yaml --model m.dot --method random-words --max-resets 5',
    ]) {
      const { stderr } = await stateglass(command.split(' '), { cwd });
      expect(stderr.match(/^Warning: Step 2 of "finally"/gm), stderr).toHaveLength(1);
    }
  });
});

describe('a program', () => {
  const CRASHES = 'read line; echo pong; read line; echo "out of memory" >&2; exit 7';
  const ONLY_STDOUT = '{ where: { fields: { stream: stdout } } }';

  it('that crashes in a dialog is named, with its last words', async () => {
    expect(await incidentsOf(dialog(CRASHES, ONLY_STDOUT), 'ping', 'ping', 'ping')).toMatchObject([
      {
        code: 'PROGRAM_CRASHED',
        depth: 2,
        message: expect.stringMatching(/"tool" crashed.*code 7.*"out of memory"/),
      },
    ]);
  });

  it.each([
    ['is ended with the query', 'cat', ['ping']],
    ['ends with 0', 'read line', ['ping', 'ping']],
    ['has its exit code read', CRASHES, ['ping', 'quit']],
  ])('that %s has not crashed', async (_, script, word) => {
    expect(await incidentsOf(dialog(script), ...word)).toEqual([]);
  });

  it('whose stderr is taken for an answer is named, unless the step asks for that stream', async () => {
    const script = 'while read line; do echo "got $line" >&2; done';
    expect(await incidentsOf(dialog(script), 'ping', 'ping')).toMatchObject([
      { code: 'STDERR_AS_OUTPUT', depth: 1, message: expect.stringContaining('"got ping"') },
    ]);
    expect(await incidentsOf(dialog(script, ONLY_STDOUT.replace('stdout', 'stderr')), 'ping')).toEqual([]);
  });

  it('that breaks the reset is warned of beside the error', async () => {
    const warnings: string[] = [];
    const yaml = `${dialog('echo "no such module" >&2; exit 1')}reset: [receive: ${ONLY_STDOUT}]`;
    await expect(learnProject(yaml, { onWarning: (text) => warnings.push(text) })).rejects.toThrow(
      'reset failed',
    );
    expect(warnings).toEqual([expect.stringMatching(/crashed.*no such module/)]);
  });

  it('of "run" has crashed if a signal ends it that has no name', async () => {
    const yaml = (more: string) => `
endpoints: { here: 'folder:\${tmpDir}/d' }
symbols: { a: [run: { command: [sh, -c, 'kill -s KILL $$']${more} }] }`;
    expect(await incidentsOf(yaml(''), 'a')).toMatchObject([
      { message: expect.stringMatching(/crashed.*SIGKILL/) },
    ]);
    expect(await incidentsOf(yaml(', statuses: { SIGKILL: killed }'), 'a')).toEqual([]);
  });

  it('of "start" that dies is named', async () => {
    const yaml = `
start:
  run: [sh, -c, 'echo up; until [ -e "$0" ]; do sleep 0.01; done; echo panic; exit 2', '\${tmpDir}/d/poison']
  ready: { log: up }
endpoints: { here: 'folder:\${tmpDir}/d' }
symbols: { a: [run: touch poison, run: sleep 1] }`;
    expect(await incidentsOf(yaml, 'a')).toMatchObject([
      { code: 'PROGRAM_CRASHED', message: expect.stringMatching(/"sh" of "start" crashed.*code 2.*"panic"/) },
    ]);
  });
});
