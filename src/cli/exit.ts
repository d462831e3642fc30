import type { ErrorCode } from '../errors.js';

export const EXIT = {
  /** Done; equal; passed. */
  done: 0,
  /** Models differ; a test failed; a property is violated. */
  found: 1,
  badInput: 2,
  badSystem: 3,
  budget: 4,
  /** With `--strict`: all else went well, but there is a caveat. */
  caveats: 5,
  /** A fault in Stateglass itself (EX_SOFTWARE), which must not pass for a finding. */
  bug: 70,
  interrupted: 130,
} as const;

export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

export function exitCodeOf(code: ErrorCode): ExitCode {
  if (code === 'NOT_CONFORMING') return EXIT.found;
  return code.startsWith('SYSTEM_') ? EXIT.badSystem : EXIT.badInput;
}
