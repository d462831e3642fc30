import { join } from 'node:path';
import { expect, it } from 'vitest';
import { mealy } from '../../../src/automata/index.js';
import { readModel } from '../../../src/formats/index.js';
import { scratch, stateglass } from '../../support/cli.js';

/** A state's outputs for login, publish, fetch, deprecate and unpublish, and where inputs lead away from it. */
const state = (name: string, outputs: string, moves: Record<string, string>) => {
  const inputs = ['login', 'publish', 'fetch', 'deprecate', 'unpublish'];
  const transitions = outputs
    .split(', ')
    .map((output, i) => [inputs[i], { to: moves[inputs[i]] ?? name, output }]);
  return { [name]: Object.fromEntries(transitions) };
};

const states = {
  ...state('anonymous', 'Ok, Failed (401), Failed (404), Failed (404), Failed (401)', { login: 'absent' }),
  ...state('absent', 'Ok, Ok, Failed (404), Failed (404), Failed (404)', { publish: 'current' }),
  ...state('current', 'Ok, Failed (409), Ok (current), Ok, Ok', {
    deprecate: 'deprecated',
    unpublish: 'absent',
  }),
  ...state('deprecated', 'Ok, Failed (409), Ok (deprecated), Ok, Ok', { unpublish: 'absent' }),
};

it('learns a real Verdaccio, and shows its token nowhere', { timeout: 180_000 }, async () => {
  const file = join(await scratch(), 'model.json');
  const { code, stdout, stderr } = await stateglass([
    'learn',
    'examples/verdaccio',
    '-o',
    file,
    '--verbose',
    '--patience',
    '100',
  ]);
  expect(code, stderr.slice(-2000)).toBe(0);
  const model = await readModel(file);
  const expected = mealy.from({ initial: 'anonymous', states });
  expect([model.size, mealy.findSeparatingWord(model, expected)]).toEqual([4, undefined]);
  const shown = new Set(
    [...(stdout + stderr).matchAll(/(?:"token": ?"|"password":"|authorization: \w+ )([^"\n]*)/g)].map(
      ([, value]) => value,
    ),
  );
  expect([...shown]).toEqual(['***']);
});
