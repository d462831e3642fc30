/** A test run in words, for the terminal, assertions, JUnit and the report alike. */
import { some, textOf } from '../../automata/text.js';
import { count } from '../../count.js';
import { METHODS } from '../../equivalence/methods.js';
import { after, type Comparison, comparisonText, contrast, NO_INPUT } from '../../formats/wording.js';
import type { Covered } from './coverage.js';
import type { TestFailure, AnyTestResult } from './result.js';
import type { SuiteOrigin, SuiteSize } from './suite.js';

/** Without a size, the tests are yet to be planned. */
export function suiteText({ method, extraStates, tests, inputs }: SuiteOrigin & Partial<SuiteSize>): string {
  const title = method === 'custom' ? 'an edited suite' : METHODS[method].title;
  const origin = `from ${title}${extraStates > 0 ? ` with ${count(extraStates, 'extra state')}` : ''}`;
  if (tests === undefined || inputs === undefined) return `${origin}, planned test by test`;
  return `${count(tests, 'test')} with ${count(inputs, 'input')}, ${origin}`;
}

export function verdictText({ passed, stopped, failures, tests, suite }: AnyTestResult): string {
  const ran = tests.passed + tests.failed;
  const isUncounted = suite.method !== 'custom' && METHODS[suite.method].isSlowToPlan && ran === suite.tests;
  const part = isUncounted
    ? count(ran, 'test')
    : `${ran.toLocaleString('en-US')} of ${count(suite.tests, 'test')}`;
  if (passed)
    return `Passed ${ran === suite.tests ? count(ran, 'test') : `${part}, as far as the budget went`}.`;
  if (failures.length > 0)
    return `Failed: ${count(failures.length, 'difference')} from the model, after ${part}.`;
  return `Not finished: ${stopped === 'budget' ? 'the budget ran out' : 'interrupted'} after ${part}, which passed.`;
}

export function factsOf({ coverage, stats, guarantee, untestedInputs }: AnyTestResult): [string, string][] {
  const share = ({ covered, total }: Covered, noun: string): string =>
    `${covered.toLocaleString('en-US')} of ${count(total, noun)}`;
  const facts: [string, string | undefined][] = [
    ['Covered', `${share(coverage.states, 'state')}, ${share(coverage.transitions, 'transition')}`],
    [
      'Cost',
      `${count(stats.resets, 'reset')} and ${count(stats.inputs, 'input')}, ${stats.seconds.toFixed(1)} s`,
    ],
    ['Guarantee', guarantee],
    ['Untested', untestedInputs.length > 0 ? `${some(untestedInputs)}, which the model lacks` : undefined],
  ];
  return facts.filter((fact): fact is [string, string] => fact[1] !== undefined);
}

export function failureTitle({ word, expected, actual }: TestFailure): string {
  const [wanted, got] = contrast(expected.at(-1), actual);
  const where = word.length === 0 ? 'The empty word' : `${textOf(word.at(-1))} ${after(word.slice(0, -1))}`;
  return `${where}: expected ${wanted}, got ${got}`;
}

export function failureComparison({ word, expected, actual }: TestFailure): Comparison {
  const inputs = word.length === 0 ? [NO_INPUT] : word.map(textOf);
  const rows = inputs.map((input, i): Comparison['rows'][number] =>
    i < inputs.length - 1 ? [input, textOf(expected[i])] : [input, ...contrast(expected[i], actual)],
  );
  return { sides: ['expected', 'actual'], rows };
}

export function failureNote({ word, test, shortest, confirmed }: TestFailure): string {
  const notes = [
    word.length < test.length && `Shrunk from ${count(test.length, 'input')}.`,
    shortest && 'No shorter trace fails.',
    !confirmed && 'It was seen once, and the run ended before a second try.',
  ];
  return notes.filter(Boolean).join(' ');
}

export function failureText(failure: TestFailure, command?: string): string {
  const notes = [failureNote(failure), command && `Reproduce: ${command}`].filter(Boolean);
  const paragraphs = [failureTitle(failure), comparisonText(failureComparison(failure))];
  return [...paragraphs, notes.map((note) => `  ${note}`).join('\n')].filter(Boolean).join('\n\n');
}
