import { describe, expect, it } from 'vitest';
import { emptinessCaveats, modelCaveats } from '../../src/automata/caveats/index.js';
import { parseDot } from '../../src/formats/index.js';

/** From transitions such as `0 1 open / Ok`. */
const mealy = (...transitions: string[]) =>
  parseDot(
    `digraph { ${transitions.map((line) => line.replace(/(\d+) (\d+) (.*)/, '$1 -> $2 [label="$3"]')).join('; ')} }`,
  );

/** Two states that `toggle` swaps, with these outputs. `probe` changes nothing, and has those. */
const switching = (toggle: string[], probe: string[]) =>
  mealy(
    `0 1 toggle / ${toggle[0]}`,
    `1 0 toggle / ${toggle[1]}`,
    `0 0 probe / ${probe[0]}`,
    `1 1 probe / ${probe.at(-1)}`,
  );

const found = (model, isSettled = true) =>
  modelCaveats(model, isSettled).map(({ code, inputs }) => [code, ...(inputs ?? [])].join(' '));

describe('an input that changes nothing', () => {
  it.each([
    [['on', 'off'], ['dark', 'lit'], []],
    [['on', 'off'], ['Ok'], ['NO_EFFECT probe']],
    [['on', 'off'], ['Failed (2)', 'Ok'], []],
    [['on', 'off'], ['Failed (401)', 'Failed (missing)'], ['NEVER_SUCCEEDED probe']],
    [['201', '204'], ['401', '404 Not Found'], ['NEVER_SUCCEEDED probe']],
    [['on', 'off'], ['Ok (401)'], []],
    [['on', 'off'], ['Ok (404)'], ['NO_EFFECT probe']],
    [['250', '354'], ['503', '451'], []],
    [['Failed (401)', 'Failed (423)'], ['Ok', 'Failed (2)'], []],
    [['Failed (401)', 'Failed (423)'], ['404'], ['NEVER_SUCCEEDED toggle probe']],
  ])('beside %j, with the outputs %j, gives %j', (toggle, probe, expected) => {
    expect(found(switching(toggle, probe))).toEqual(expected);
  });

  it('is judged without a sink in which all is refused, but with one in which the system works on', () => {
    const withSink = (quit: string, read: string) =>
      mealy('0 1 quit / bye', '0 0 read / Failed (1)', `1 1 quit / ${quit}`, `1 1 read / ${read}`);
    expect(found(withSink('closed', 'closed'))).toEqual(['NEVER_SUCCEEDED read']);
    expect(found(withSink('again', 'data'))).toEqual([]);
    expect(found(withSink('Ok', 'Ok'))).toEqual([]);
  });

  it('is found also if it moves between states that behave alike', () => {
    const model = mealy('0 1 a / x', '1 0 a / y', '2 1 a / x', '0 2 b / z', '2 0 b / z', '1 1 b / z');
    expect(found(model)).toEqual(['NO_EFFECT b']);
  });
});

describe('a server error', () => {
  it.each([
    [['on', 'off'], ['Ok', 'Failed (500)'], true],
    [['on', 'off'], ['Ok', 'Ok (503)'], true],
    [['201', '204'], ['ok', '502 Bad Gateway'], true],
    [['Ok (1)', 'Ok (2)'], ['200', '500'], true],
    [['on', 'off'], ['Ok', 'Failed (5)'], false],
    [['on', 'off'], ['Ok (0)', 'Ok (500)'], false],
    [['on', 'off'], ['none', '500'], false],
    [['201', '204'], ['ok', '500ms'], false],
    [['250', '451'], ['ok', '503'], false],
    [['Ok (250)', 'Ok (354)'], ['Ok', 'Failed (503)'], false],
  ])('beside %j is in %j: %s', (toggle, probe, expected) => {
    expect(found(switching(toggle, probe))).toEqual(expected ? ['SERVER_ERROR toggle probe'] : []);
  });

  it('comes with its shortest trace and the other inputs that get one, also in a partial model', () => {
    const model = mealy(
      '0 1 a / Ok',
      '1 2 a / Ok',
      '2 2 a / Failed (502)',
      '0 3 b / Ok',
      '3 3 b / Failed (500)',
    );
    const [{ message, inputs }, ...others] = modelCaveats(model, false);
    expect([inputs, others]).toEqual([['b', 'b'], []]);
    expect(message).toMatch(/b, b \/ Failed \(500\)\. Other inputs that get one: a\./);
  });
});

describe('an empty model', () => {
  it('has a single state if all its states behave alike, and its inputs are not named one by one', () => {
    expect(found(mealy('0 1 a / x', '1 0 a / x'))).toEqual(['SINGLE_STATE']);
    expect(found(mealy('0 0 a / 404', '0 0 b / Failed (2)'))).toEqual([
      'NEVER_SUCCEEDED a b',
      'SINGLE_STATE',
    ]);
  });

  it('is not held against a model that is not settled', () => {
    expect(found(mealy('0 0 a / 404'), false)).toEqual([]);
  });

  it('is all that a test or a check asks about', () => {
    expect(emptinessCaveats(switching(['Ok', 'Failed (500)'], ['Ok']))).toEqual([]);
  });

  it.each([
    ['0 -> 1 [label=a]; 1 -> 0 [label=a]; 2 [shape=doublecircle]', /^ACCEPTS_NOTHING .* nothing\./],
    ['0 [shape=doublecircle]; 0 -> 1 [label=a]', /^ACCEPTS_NOTHING .* nothing but the empty word/],
    ['0 [shape=doublecircle]; 0 -> 0 [label=a]', /^ACCEPTS_EVERYTHING .* every word\./],
    [
      '0 -> 1 [label=a]; 1 [shape=doublecircle]; 1 -> 1 [label=a]',
      /^ACCEPTS_EVERYTHING .* but the empty word/,
    ],
    ['0 [shape=doublecircle]; 0 -> 1 [label=a]; 1 -> 0 [label=a]', /^$/],
    ['0 [shape=doublecircle]; 0 -> 0 [label=a]; 0 -> 1 [label=b]', /^$/],
  ])('as the DFA %s gives %s', (dot, expected) => {
    const caveats = emptinessCaveats(parseDot(`digraph { __start0 -> 0; ${dot} }`));
    expect(caveats.map(({ code, message }) => `${code} ${message}`).join()).toMatch(expected);
  });
});
