/** How every command shows caveats, and what `--strict` makes of them. */
import type { Caveat } from '../caveat.js';
import { EXIT, type ExitCode } from './exit.js';
import type { Printer } from './printer.js';

export interface StrictFlag {
  readonly strict?: boolean;
}

/** A paragraph for each. Secrets are masked first, because indenting would change one that has several lines. */
export function caveatTexts(printer: Printer, caveats: readonly Caveat[] = []): string[] {
  return caveats.map(
    ({ code, message }) => `Caveat (${code}): ${printer.mask(message).replace(/\n(?=.)/g, '\n  ')}`,
  );
}

/** Any other exit code says more than a caveat does, so it stays. */
export function strictly(code: ExitCode, { strict }: StrictFlag, caveats: readonly Caveat[] = []): ExitCode {
  return code === EXIT.done && strict && caveats.length > 0 ? EXIT.caveats : code;
}
