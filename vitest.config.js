import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: process.env.STATEGLASS_DATA ? [] : ['test/published/**'],
    setupFiles: ['test/setup.ts'],
    // Much of the time goes to waiting for servers, so no core is kept free.
    maxWorkers: Math.min(availableParallelism(), 8),
    // No test measures time; these limits only end one that hangs.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
