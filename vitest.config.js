import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/setup.ts'],
    // No test measures time; these limits only end one that hangs.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
