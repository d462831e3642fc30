import { vi } from 'vitest';
import { RunSupervisor } from '../../src/learning/supervisor.js';

/** The result of a run, with only those caveats that its course gave, and none about the shape of its model. */
export async function withRunCaveats<T>(run: () => Promise<T>) {
  const close = vi.spyOn(RunSupervisor.prototype, 'close');
  try {
    const result = await run();
    return { ...result, caveats: (close.mock.contexts.at(-1) as RunSupervisor<unknown, unknown>).caveats };
  } finally {
    close.mockRestore();
  }
}
