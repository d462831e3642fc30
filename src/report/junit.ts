/** JUnit XML as Jenkins, GitLab and GitHub's test reporters read it. */
import { textOf } from '../automata/text.js';
import { count } from '../count.js';
import { NO_INPUT } from '../formats/wording.js';
import { failureText, failureTitle } from '../testing/conformance/describe.js';
import type { TestFailure } from '../testing/conformance/result.js';
import { escapeMarkup, tag } from './markup.js';

/** Further tests that passed, or failed for a cause that is listed, are summed up in one case each. */
const MOST_CASES = 5000;

export interface JunitEnding {
  /** How many tests the suite has. */
  readonly tests: number;
  readonly seconds: number;
  /** What kept the run from a verdict. */
  readonly error?: string | undefined;
  /** The caveats, as text. */
  readonly notes?: readonly string[];
  readonly commandOf: (failure: TestFailure) => string;
}

export class JunitReport {
  readonly #name: string;
  readonly #mask: (text: string) => string;
  readonly #cases: { word: readonly unknown[]; failure: TestFailure | undefined }[] = [];
  readonly #causes = new Set<TestFailure | undefined>([undefined]);
  readonly #unlisted = { passed: 0, failed: 0 };

  constructor(name: string, mask: (text: string) => string) {
    this.#name = name;
    this.#mask = mask;
  }

  add(word: readonly unknown[], failure: TestFailure | undefined): void {
    if (this.#cases.length < MOST_CASES || !this.#causes.has(failure)) this.#cases.push({ word, failure });
    else this.#unlisted[failure ? 'failed' : 'passed']++;
    this.#causes.add(failure);
  }

  toXml({ tests, seconds, error, notes = [], commandOf }: JunitEnding): string {
    const mask = this.#mask;
    const totals = { tests: 0, failures: 0, errors: 0, skipped: 0 };
    const testCase = (
      name: string,
      outcome?: 'failure' | 'error' | 'skipped',
      message = '',
      text = '',
    ): string => {
      totals.tests++;
      if (outcome) totals[outcome === 'skipped' ? outcome : (`${outcome}s` as const)]++;
      const content = outcome ? tag(outcome, { message: mask(message) }, escapeMarkup(mask(text))) : '';
      return `\n    ${tag('testcase', { classname: mask(this.#name), name: mask(name) }, content)}`;
    };
    const cases = this.#cases.map(({ word, failure }) => {
      const name = word.map(textOf).join(', ') || NO_INPUT;
      if (!failure) return testCase(name);
      return testCase(name, 'failure', failureTitle(failure), failureText(failure, commandOf(failure)));
    });
    const { passed, failed } = this.#unlisted;
    const notRun = tests - this.#cases.length - passed - failed;
    if (passed > 0) cases.push(testCase(count(passed, 'more test')));
    if (failed > 0)
      cases.push(testCase(count(failed, 'more failing test'), 'failure', 'The causes are listed above.'));
    if (notRun > 0)
      cases.push(testCase(`${count(notRun, 'test')} not run`, 'skipped', 'The run ended first.'));
    if (error !== undefined) cases.push(testCase('the run as a whole', 'error', error));

    const attributes = { name: mask(this.#name), ...totals, time: seconds };
    const log =
      notes.length > 0 ? `\n    ${tag('system-out', {}, escapeMarkup(mask(notes.join('\n'))))}` : '';
    const suite = tag('testsuite', attributes, cases.join(''), log, '\n  ');
    return `<?xml version="1.0" encoding="UTF-8"?>\n${tag('testsuites', attributes, `\n  ${suite}\n`)}\n`;
  }
}
