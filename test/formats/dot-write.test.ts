import { Graphviz } from '@hpcc-js/wasm-graphviz';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { mealy } from '../../src/automata/index.js';
import { assemble } from '../../src/formats/assemble.js';
import { parseDot, parseJson, toDot, toJson } from '../../src/formats/index.js';
import { list } from '../../src/formats/list.js';
import { cases } from '../support/quick.js';
import { awkwardText, modelsOver } from './labelled.js';

const graphviz = await Graphviz.load();
const loop = (input: string, output: unknown) =>
  mealy.from({ initial: 's', states: { s: { [input]: { to: 's', output } } } });

test('ordinary labels look like those of LearnLib', () => {
  const model = mealy.from({
    initial: 'locked',
    states: {
      locked: { coin: { to: 'open', output: 'Ok' }, push: { to: 'locked', output: 'Failed (1)' } },
      open: { coin: { to: 'open', output: 'text/html' }, push: { to: 'locked', output: '<apples>' } },
    },
  });
  expect(toDot(model)).toBe(`digraph g {
\trankdir="LR";

\ts0 [shape="circle" label="0"];
\ts1 [shape="circle" label="1"];
\ts0 -> s1 [label="coin / Ok"];
\ts0 -> s0 [label="push / Failed (1)"];
\ts1 -> s1 [label="coin / text/html"];
\ts1 -> s0 [label="push / <apples>"];

__start0 [label="" shape="none" width="0" height="0"];
__start0 -> s0;

}
`);
});

test('any labels read back as the same machine, with no warning', () => {
  const warn = vi.spyOn(process, 'emitWarning');
  fc.assert(
    fc.property(modelsOver(awkwardText), (model) => {
      expect(list(parseDot(Buffer.from(toDot(model)).toString()))).toEqual(list(model));
    }),
    cases(1500),
  );
  expect(warn).not.toHaveBeenCalled();
});

test('a machine without outputs reads back, whatever its inputs', () => {
  fc.assert(
    fc.property(modelsOver(awkwardText), (model) => {
      fc.pre(model.kind !== 'sevpa');
      const { states, transitions, ...rest } = list(model);
      const plain = assemble(
        {
          ...rest,
          kind: 'mealy',
          states: states.map(() => ({})),
          transitions: transitions.map((step) => ({ ...step, output: '' })),
        },
        { placeOf: () => ({}), nameOf: String },
      );
      expect(list(parseDot(toDot(plain)))).toEqual(list(plain));
    }),
    cases(500),
  );
});

test('Graphviz draws one edge for each transition, whatever the labels', () => {
  fc.assert(
    fc.property(modelsOver(awkwardText), (model) => {
      const edges = graphviz.dot(toDot(model)).match(/class="edge"/g);
      expect(edges).toHaveLength(list(model).transitions.length + 1);
    }),
  );
});

test.each(['a "b"', 'C:\\new\\Node', 'x / y', '<apples> &amp; pears', 'a->b', '日本語', 'two\nlines'])(
  'Graphviz shows %j as it is',
  (text) => {
    const lines = [...graphviz.dot(toDot(loop(text, text))).matchAll(/<text[^>]*>(.*)<\/text>/g)];
    const named = { lt: '<', gt: '>', amp: '&', quot: '"', '#45': '-' };
    const shown = lines.map(([, line]) => line.replace(/&(#?\w+);/g, (_, name) => named[name]));
    expect(shown.join('\n')).toBe(`0\n${text} / ${text}`);
  },
);

test('outputs that are no strings become text', () => {
  expect(parseDot(toDot(loop('get', { done: [true] }))).run(['get'])).toEqual(['{"done":[true]}']);
});

test('inputs with the same text are refused', () => {
  const json = toJson(loop('1', 'x')).replace('["1"]', '["1",1]');
  expect(() => toDot(parseJson(json))).toThrow(/both read "1".*as JSON/);
});
