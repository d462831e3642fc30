import { onTestFinished, vi } from 'vitest';

/** Collects the warnings of the present test, in place of printing them. */
export function collectWarnings(): string[] {
  const warnings: string[] = [];
  const spy = vi.spyOn(process, 'emitWarning').mockImplementation((text) => void warnings.push(String(text)));
  onTestFinished(() => spy.mockRestore());
  return warnings;
}
