import { describe, expect, it } from 'vitest';
import { checkModel } from '../../src/checking/check-model.js';
import { checkSystem } from '../../src/checking/check-system.js';
import { parseDot } from '../../src/formats/index.js';
import { simulated } from '../support/mutants.js';

const modelWith = (output: string) =>
  parseDot(`digraph { 0 -> 1 [label="pay / paid"]; 1 -> 0 [label="pay / ${output}"] }`);

describe.each([
  ['a model', async (model, options) => checkModel(model, options)],
  [
    'a system',
    (model, options) =>
      checkSystem({ inputs: model.inputs, system: simulated(model), tester: model, ...options }),
  ],
])('with unseen outputs allowed, on %s', (_, checkOn) => {
  const check = (name: string, output: string) =>
    checkOn(modelWith(output), { never: `* / ${name}`, allowUnseenOutputs: true });
  const doubts = async (name: string, output: string) =>
    (await check(name, output)).caveats!.filter(({ code }) => code === 'SIMILAR_OUTPUT');

  it.each([
    ['500', 'Failed (500)'],
    ['5*', 'Failed (503)'],
    ['(404 | true)', 'Ok (true)'],
    ['Failed (500)', '500'],
    ['failed(500)', 'Failed (500)'],
  ])('%s is refused for %s', async (name, output) => {
    await expect(check(name, output)).rejects.toThrow(`matches no output. Did you mean "${output}"?`);
  });

  it.each([
    ['500', '500 Internal Server Error'],
    ['Failed', 'Failed (2)'],
    ['Ok (500)', 'Failed (500)'],
    ['HTTP 500', 'Failed (500)'],
    ['Faild (500)', 'Failed (500)'],
    ['dneied', 'Failed (denied)'],
  ])('%s gets a caveat beside %s', async (name, output) => {
    expect(await doubts(name, output)).toMatchObject([{ message: expect.stringContaining(`"${output}"`) }]);
  });

  it.each([
    ['500', '200'],
    ['500', 'Ok (1500)'],
    ['Failed (500)', 'Failed (400)'],
    ['Failed (5*)', 'Failed (404)'],
    ['locked', 'unlocked'],
    ['Ok (true)', 'Ok (false)'],
  ])('%s passes beside %s', async (name, output) => {
    expect(await doubts(name, output)).toEqual([]);
  });

  it('5* is not refused for the number of a step', async () => {
    expect((await check('5*', 'Failed (5)')).holds).toBe(true);
  });
});
