// Each claim is tried with systems that differ from the model in the way that it excludes: the answers must refute them.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Interner } from '../../src/automata/interner.js';
import type { Mealy } from '../../src/automata/mealy.js';
import { minimize, testEquivalence } from '../../src/automata/operations.js';
import { NONE } from '../../src/automata/table.js';
import { wpSuite } from '../../src/equivalence/suites/w.js';
import { parseDot } from '../../src/formats/index.js';
import { learn } from '../../src/learning/learn.js';
import { learnDfa } from '../../src/learning/learn-dfa.js';
import { findRuledOut } from '../../src/learning/ruled-out/index.js';
import { learnSevpa } from '../../src/learning/sevpa/learn-sevpa.js';
import { ObservationTree, ROOT } from '../../src/oracles/observation-tree.js';
import { learnBlackBox } from '../../src/systems/learn.js';
import { allWords, mealyMachines } from '../support/machines.js';
import { simulated } from '../support/mutants.js';
import { cases } from '../support/quick.js';
import { machine, randomMachine, runsOf, simulate } from '../support/systems.js';

/** What is ruled out for `model` once `system` has answered `words`. */
function ruledOutBy(model: Mealy, words: Iterable<Iterable<string>>, system = model) {
  const [tree, outputs] = [new ObservationTree(model.inputs.length + 1), new Interner<unknown>()];
  for (const word of words) {
    const answers = system.run([...word]);
    model.alphabet.encode([...word]).reduce((node, input, i) => {
      const child = tree.child(node, input);
      return child === NONE ? tree.add(node, input, outputs.intern(answers[i])) : child;
    }, ROOT);
  }
  return findRuledOut(model, { tree, outputs });
}

const suiteOf = (model: Mealy, extraStates: number) =>
  [...wpSuite(model.table, extraStates)].map((word) => model.alphabet.decode(word));

/** Whether a system with at most `size` states answers `words` as `model` does, and yet differs. It tries them all. */
function hasImpostor(model: Mealy, words: readonly (readonly string[])[], size: number): boolean {
  const inputCount = model.inputs.length;
  const steps = words.flatMap((word) =>
    model.run(word).map((output, i) => ({
      isFirst: i === 0,
      input: model.inputs.indexOf(word[i]),
      output: Number(output),
    })),
  );
  const cells: ([number, number] | undefined)[] = [];
  const search = (at: number, from: number, used: number): boolean => {
    for (let state = from; at < steps.length; at++) {
      const { isFirst, input, output } = steps[at];
      const cell = (isFirst ? 0 : state) * inputCount + input;
      if (!cells[cell]) {
        for (let target = 0; target < Math.min(used + 1, size); target++) {
          cells[cell] = [target, output];
          if (search(at + 1, target, Math.max(used, target + 1))) return true;
        }
        cells[cell] = undefined;
        return false;
      }
      if (cells[cell][1] !== output) return false;
      state = cells[cell][0];
    }
    return !testEquivalence(
      model,
      machine(used, inputCount, (state, input) => cells[state * inputCount + input] ?? [0, 9]),
    );
  };
  return search(0, 0, 1);
}

describe.each([1, 2, 3])('of a run with seed %i', async (seed) => {
  const target = machine(3, 3, (state, input) => [(state + input) % 3, state]);
  const system = simulate(target);
  const { tested } = await learn({ inputs: target.inputs, system, seed, patience: 400 * seed });
  const { wordLength, repeats } = tested.ruledOut!;
  const runs = runsOf(system.log);
  /** Whether the runs refute a system that gives a wrong output after each word that `isWrong`. */
  const refutes = (isWrong: (word: string) => boolean) =>
    runs.some((run) => [...run].some((_, i) => isWrong(run.slice(0, i + 1))));

  it('a system that is wrong on one word of that length is refuted, and on one input more it need not be', () => {
    const survivors = (length: number) =>
      allWords(target.inputs, length)
        .slice(1)
        .filter((wrong) => !refutes((word) => word === wrong.join('')));
    expect(survivors(wordLength)).toEqual([]);
    expect(survivors(wordLength + 1)).not.toEqual([]);
  });

  it('a system with a limit of so many repeats is refuted, and with one more it need not be', () => {
    const survivors = (limit: number) =>
      target.inputs.filter((input) => !refutes((word) => word.endsWith(input.repeat(limit))));
    expect(survivors(repeats!)).toEqual([]);
    expect(survivors(repeats! + 1)).not.toEqual([]);
  });
});

describe('repeats', () => {
  // c leads into the sink 2 from everywhere, b only from state 1, and a never.
  const model = machine(3, 3, (state, input) => [state === 2 ? 2 : [1 - state, 2 * state, 2][input], state]);

  it('do not count in a sink, and an input that always ends there does not lower them', () => {
    expect(ruledOutBy(model, ['aaaaa', 'bbb', 'abbbbbbb', 'caaaaaaaabbbbbbbb', 'ac'])!.repeats).toBe(3);
  });

  it('count in a model with a single state', () => {
    expect(
      ruledOutBy(
        machine(1, 2, () => [0, 0]),
        ['aaabbbb'],
      )!.repeats,
    ).toBe(3);
  });
});

describe('extra states', () => {
  it('are never claimed if some system with so many passes the same tests and differs', () => {
    const claims = new Set<number | undefined>();
    const models = mealyMachines({ maxStates: 3, inputs: 2 }).map((model) => minimize(model));
    const words = fc.array(fc.array(fc.constantFrom('a', 'b'), { maxLength: 7 }), {
      maxLength: 25,
      size: 'max',
    });
    fc.assert(
      fc.property(
        models,
        fc.nat(2),
        fc.array(fc.nat(30), { maxLength: 3 }),
        words,
        (model, k, dropped, more) => {
          const cut = suiteOf(model, k).map((word, i) => (dropped.includes(i) ? word.slice(0, -1) : word));
          const tests = [...cut, ...more];
          const claim = ruledOutBy(model, tests)?.extraStates;
          claims.add(claim);
          if (claim !== undefined) expect(hasImpostor(model, tests, model.size + claim)).toBe(false);
        },
      ),
      cases(1500),
    );
    expect([...claims]).toEqual(expect.arrayContaining([undefined, 0, 1, 2]));
  });

  it('are at least those of a Wp suite', () => {
    const models = mealyMachines({ maxStates: 9 }).map((model) => minimize(model));
    fc.assert(
      fc.property(models, fc.nat(2), (model, k) => {
        expect(ruledOutBy(model, suiteOf(model, k))!.extraStates).toBeGreaterThanOrEqual(k);
      }),
    );
  });

  it.each([0, 1, 2])('are no more than %i after that suite, for a system with one more passes it', (k) => {
    const model = machine(2, 2, (state, input) => [input === 0 ? 1 - state : state, state]);
    const suite = suiteOf(model, k);
    expect(ruledOutBy(model, suite)!.extraStates).toBe(k);
    expect([hasImpostor(model, suite, 2 + k), hasImpostor(model, suite, 3 + k)]).toEqual([false, true]);
  });

  it('are not claimed if each transition was taken but its target not identified', () => {
    const model = machine(2, 2, (state, input) => [input === 0 ? 1 - state : state, state]);
    expect(ruledOutBy(model, ['aa', 'ab', 'ba', 'bb'])).toEqual({ wordLength: 2, repeats: 2 });
  });

  it('are proven for hundreds of states', () => {
    const model = minimize(randomMachine(400, 3));
    expect(ruledOutBy(model, suiteOf(model, 0))!.extraStates).toBe(0);
  });

  it('count in the states of a DFA or a Moore machine, which may be more than those of its table', async () => {
    const tester = { name: 'wp', extraStates: 2 } as const;
    const moore = parseDot(
      'digraph { 0 [label="0 / x"]; 1 [label="1 / y"]; 0 -> 1 [label=a]; 1 -> 1 [label=a]; 0 -> 0 [label=b]; 1 -> 0 [label=b] }',
    );
    const box = { kind: 'reactive', inputs: moore.inputs, system: async () => simulated(moore) } as const;
    const results = [
      await learnBlackBox(box, { tester }),
      await learnBlackBox(box, { tester, kind: 'moore' }),
      await learnBlackBox({ ...box, model: moore }, { tester }),
      await learnDfa({ inputs: ['a', 'b'], accepts: (word) => word.at(-1) === 'a', tester }),
    ];
    expect(results.map(({ model }) => model.size)).toEqual([1, 2, 2, 2]);
    expect(results.map(({ tested }) => tested.ruledOut!.extraStates)).toEqual([2, 1, 1, 1]);
  });
});

it('claims nothing for a model that an answer contradicts', () => {
  const [model, system] = [
    machine(1, 1, () => [0, 0]),
    machine(3, 1, (state) => [(state + 1) % 3, state >> 1]),
  ];
  expect(ruledOutBy(model, ['aa'], system)).toBeDefined();
  expect(ruledOutBy(model, ['aaa'], system)).toBeUndefined();
});

it('counts well-matched words for a 1-SEVPA', async () => {
  const asked = new Set<string>();
  const accepts = (word: string[]) => (asked.add(word.join('')), !word.includes('x'));
  const alphabet = { internal: ['x'], call: ['('], return: [')'] };
  const { model, tested } = await learnSevpa({ alphabet, accepts, patience: 500 });
  const missing = (length: number) =>
    allWords(model.inputs, length).filter(
      (word) => model.alphabet.isWellMatched(model.alphabet.encode(word)) && !asked.has(word.join('')),
    );
  expect(missing(tested.ruledOut!.wordLength)).toEqual([]);
  expect(missing(tested.ruledOut!.wordLength + 1)).not.toEqual([]);
});
