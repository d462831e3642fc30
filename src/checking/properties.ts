import type { TraceStep } from '../automata/behaviour.js';
import { StateglassError } from '../errors.js';
import { refuseTypos } from '../oracles/check-options.js';
import { checkNames } from './patterns/names.js';
import { type Pattern, parsePattern } from './patterns/parse.js';

export interface CheckOptions {
  /** Patterns that no trace may match. */
  never?: string | readonly string[] | undefined;
  /** Patterns that some trace must match. */
  reachable?: string | readonly string[] | undefined;
  /**
   * Lets a pattern name an output that the model never gives, which is otherwise taken for a typo. Another spelling of
   * one that it does give, such as `500` for `Failed (500)`, is still refused. Default: false.
   */
  allowUnseenOutputs?: boolean | undefined;
}

export interface Property {
  readonly kind: 'never' | 'reachable';
  readonly pattern: Pattern;
}

export interface Verdict<I = unknown> {
  kind: Property['kind'];
  pattern: string;
  holds: boolean;
  /** A shortest trace that matches the pattern, if any does. */
  witness: TraceStep<I>[] | undefined;
}

export function parseProperties(options: CheckOptions, inputs: readonly unknown[]): Property[] {
  if (typeof options !== 'object' || options === null) {
    throw new StateglassError('INVALID_ARGUMENT', "Give patterns as options, such as { never: 'a / x, b' }.");
  }
  refuseTypos(options, ['never', 'reachable', 'allowUnseenOutputs'], 4);
  return (['never', 'reachable'] as const).flatMap((kind) =>
    [options[kind] ?? []].flat().map((text) => {
      const pattern = parsePattern(text);
      checkNames(pattern, 'input', inputs);
      return { kind, pattern };
    }),
  );
}

export function verdictOn<I>({ kind, pattern }: Property, witness: TraceStep<I>[] | undefined): Verdict<I> {
  return { kind, pattern: pattern.text, holds: (kind === 'never') === (witness === undefined), witness };
}
