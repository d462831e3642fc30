import { onTestFinished, vi } from 'vitest';

/** The warnings of the present test, as they come. */
export function watchWarnings(): string[] {
  const warnings: string[] = [];
  const spy = vi.spyOn(process, 'emitWarning').mockImplementation((text) => void warnings.push(String(text)));
  onTestFinished(() => spy.mockRestore());
  return warnings;
}
