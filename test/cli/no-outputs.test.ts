import { expect, test } from 'vitest';
import { parseDot, toDot } from '../../src/formats/index.js';
import { toSvg } from '../../src/report/svg.js';
import { checkModel, diffModels, testConformance } from '../../src/testing/index.js';
import { scratch, stateglass } from '../support/cli.js';

const DOOR = 'digraph { shut -> open [label=push]; open -> shut [label=pull] }';
const door = parseDot(DOOR);

const answering = (no: string, pullWhenShut = no) => `digraph {
  shut -> open [label="push / Ok"]; shut -> shut [label="pull / ${pullWhenShut}"]
  open -> shut [label="pull / Ok"]; open -> open [label="push / ${no}"] }`;

test('is written and drawn without slashes', async () => {
  expect(toDot(door)).toContain('s0 -> s1 [label="push"];');
  const texts = [...(await toSvg(door)).matchAll(/<(?:text|title)[^>]*>(.*?)<\/(?:text|title)>/g)];
  expect(new Set(texts.map(([, text]) => text))).toEqual(
    new Set(['State machine', 'push', 'pull', '0', '1']),
  );
});

test('is checked by its inputs', () => {
  const { properties } = checkModel(door, { never: ['push, push', 'pull, push'] });
  expect(properties.map(({ holds }) => holds)).toEqual([true, false]);
  expect(() => checkModel(door, { never: 'push / 500', allowUnseenOutputs: true })).toThrow('has no outputs');
});

test('keeps its states as drawn, though only their names tell them apart', () => {
  const lamp = parseDot('digraph { off -> on [label=press]; on -> off [label=press] }');
  expect(checkModel(lamp)).toMatchObject({ idleInputs: [], caveats: [] });
});

test('is compared with another by the words that are possible', () => {
  const { trace } = diffModels(door, parseDot(DOOR.replace('}', '; open -> open [label=push] }')));
  expect(trace!.at(-1)).toEqual({ input: 'push', a: {}, b: { output: 'possible' }, same: false });
});

test.each(['Failed (2)', '409', '(no transition)'])('takes %s for a refusal', (no) => {
  expect(diffModels(door, parseDot(answering(no)))).toMatchObject({ equal: true, refusals: [no] });
  expect(diffModels(parseDot(answering(no, 'Ok')), door).trace).toMatchObject([{ input: 'pull', b: {} }]);
});

test('is not compared where that would mean nothing', () => {
  expect(() => diffModels(door, parseDot(answering('no')))).toThrow(/none of its outputs .*: Ok, no\./);
  expect(() => diffModels(door, parseDot(DOOR.replace('}', '; open [shape=doublecircle] }')))).toThrow(
    'A DFA says',
  );
  expect(() => diffModels(door, door, { isRefusal: () => true })).toThrow('Refusals are named only');
});

test('is no model to test a system with outputs against', async () => {
  const system = (output: string) => ({ reset() {}, step: () => output });
  await expect(testConformance({ model: door, system: system('Ok') })).rejects.toThrow(
    /no outputs.*"Ok".*stateglass diff/,
  );
  expect((await testConformance({ model: door, system: system('') })).passed).toBe(true);
});

test('the model of a system that always answers with the empty text is compared by its outputs', () => {
  const [silent, loud] = ['', 'hi'].map((output) => parseDot(`digraph { s -> s [label="a / ${output}"] }`));
  expect(diffModels(silent, loud).differences).toMatchObject([
    { outputs: { a: { output: '' }, b: { output: 'hi' } } },
  ]);
});

test('on the command line', async () => {
  const cwd = await scratch({ 'door.dot': DOOR, 'real.dot': answering('no way') });
  const [run, check, diff, typo] = await Promise.all(
    [
      ['run', 'door.dot', 'push', 'push'],
      ['check', 'door.dot', '--never', 'push, pull'],
      ['diff', 'door.dot', 'real.dot', '--refusal', 'no*', '--report', 'diff.html'],
      ['diff', 'door.dot', 'real.dot', '--refusal', 'no'],
    ].map((args) => stateglass(args, { cwd })),
  );
  expect(run.stdout).toBe('push  possible\npush  (no transition)\n');
  expect(check.stdout).toContain('\n    push\n    pull\n');
  expect([diff.code, diff.stdout]).toEqual([0, expect.stringContaining('where its output is: no way.')]);
  expect([typo.code, typo.stderr]).toEqual([2, expect.stringContaining('"no" matches no output')]);
});
