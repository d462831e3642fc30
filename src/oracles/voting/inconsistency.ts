import type { Alphabet } from '../../automata/alphabet.js';
import type { Word } from '../../automata/table.js';
import { textOf } from '../../automata/text.js';
import { StateglassError } from '../../errors.js';
import { fieldsSentence } from './fields.js';

const LONGEST_OUTPUT = 200;

interface Findings {
  /** The node that holds the first answer, if the second has won the vote: the tree can then be corrected. */
  readonly overturned?: number | undefined;
  /** A word that, in the run before, brings the second answer about. */
  readonly previous?: Word | undefined;
}

/** The system contradicted the tree, and no vote upheld the tree's answer. It ends the plan that was running. */
export class InconsistencyError extends StateglassError {
  readonly word: Word;
  /** The earlier output of the word's last input, and the later. */
  readonly answers: readonly [unknown, unknown];
  readonly findings: Findings;

  constructor(
    inputs: Alphabet<unknown>,
    word: Word,
    answers: InconsistencyError['answers'],
    findings: Findings = {},
  ) {
    super(
      'SYSTEM_INCONSISTENT',
      `${contradiction(inputs, word, answers)} Check that the reset restores everything, and that no output holds an id or a time.`,
    );
    this.word = word;
    this.answers = answers;
    this.findings = findings;
  }
}

export function contradiction(
  inputs: Alphabet<unknown>,
  word: Word,
  [before, now]: InconsistencyError['answers'],
): string {
  return `The system contradicts itself: the word ${wordText(inputs, word)} ended in ${outputText(before)} and later in ${outputText(now)}.${fieldsSentence([before, now])}`;
}

/** An acceptor's end mark is left out. */
export function wordText(inputs: Alphabet<unknown>, word: Word): string {
  return `[${inputs
    .decode(word.filter((input) => input < inputs.size))
    .map(textOf)
    .join(', ')}]`;
}

export function outputText(output: unknown): string {
  const text = textOf(output);
  return `"${text.length > LONGEST_OUTPUT ? `${text.slice(0, LONGEST_OUTPUT)}...` : text}"`;
}
