/**
 * What a model's outputs say of success and failure. A project's outputs are `Ok`, `Ok (detail)` and `Failed (detail)`.
 * A module's may be anything, and a number there is an HTTP status only if the outputs around it agree.
 */
import type { Mealy } from '../mealy.js';
import { NONE } from '../table.js';
import { textOf } from '../text.js';

const range = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, i) => first + i);

const HTTP_STATUSES = new Set([
  ...[101, ...range(200, 208), 226, ...range(300, 308)],
  ...[...range(400, 418), ...range(421, 426), 428, 429, 431, 451, ...range(500, 511)],
]);

/** Replies of SMTP and FTP that HTTP lacks. In those protocols a 5xx is a refusal, and no fault of the server. */
const OTHER_REPLIES = new Set([
  150, 215, 220, 221, 227, 230, 235, 250, 257, 331, 334, 354, 530, 535, 550, 554,
]);

/** The parts of `Ok (detail)` or `Failed (detail)`. Any other text is all detail. */
export function splitOutput(text: string): { outcome: string | undefined; detail: string } {
  const [, outcome, detail = text] = /^(Ok|Failed) \((.*)\)$/s.exec(text) ?? [];
  return { outcome, detail };
}

/** How one input was answered somewhere in a model. */
export interface Answer {
  /** The output's number in the model. */
  readonly output: number;
  /** Whether it is `Failed (...)`, or an HTTP status from 400 up that no project has called `Ok`. */
  readonly isFailure: boolean;
  /** Its HTTP status, if it can be taken for one. */
  readonly status: number | undefined;
}

/** By input, its different answers in `states`. */
export function answersIn(
  { table, outputs }: Mealy<unknown, unknown>,
  states: readonly number[],
): Answer[][] {
  const readings = outputs.map(read);
  const byInput = Array.from({ length: table.inputCount }, (_, input) => {
    const given = new Set(states.map((state) => table.out[state * table.inputCount + input]!));
    return [...given].filter((output) => output !== NONE).map((output) => ({ output, ...readings[output]! }));
  });
  const all = byInput.flat();
  const isOtherProtocol = all.some(({ code }) => OTHER_REPLIES.has(code!));
  const bareCodesAreStatuses =
    all.some(({ code }) => HTTP_STATUSES.has(code!) && code! < 500) ||
    all.every(({ code }) => HTTP_STATUSES.has(code!));

  return byInput.map((answers) => {
    // An input that also answers 0 or 150 gives amounts. But the number in `Failed (2)` is that of a step.
    const givesAmounts = answers.some(
      ({ outcome, code }) => outcome !== 'Failed' && code !== undefined && !HTTP_STATUSES.has(code),
    );
    return answers.map(({ output, outcome, code }) => {
      const fits = outcome === 'Failed' || (!givesAmounts && (outcome === 'Ok' || bareCodesAreStatuses));
      const status = fits && !isOtherProtocol && HTTP_STATUSES.has(code!) ? code : undefined;
      return { output, status, isFailure: outcome ? outcome === 'Failed' : (status ?? 0) >= 400 };
    });
  });
}

/** Whether an output says outright that its input succeeded. */
export function isSuccess(output: unknown): boolean {
  return /^(?:ok|true|20\d)\b/i.test(textOf(output));
}

/** `code` is the whole number that the detail starts with, as in `404 Not Found`, or an object's `status`. */
function read(output: unknown): { outcome: string | undefined; code: number | undefined } {
  const { outcome, detail } = splitOutput(textOf((output as { status?: unknown } | null)?.status ?? output));
  const digits = /^(?:HTTP )?(-?\d+)(?!\w|[.,]\d)/.exec(detail)?.[1];
  return { outcome, code: digits === undefined ? undefined : Number(digits) };
}
