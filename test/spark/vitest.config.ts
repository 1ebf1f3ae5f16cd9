import { defineConfig } from 'vitest/config';
import base from '../../vitest.config.js';

// Tests on a real standalone cluster. An application takes both of its cores, so files run one at a time.
export default defineConfig({
  ...base,
  test: {
    ...base.test,
    include: ['test/spark/**/*.test.ts'],
    exclude: [],
    globalSetup: ['test/spark/global-setup.ts'],
    setupFiles: ['test/spark/setup.ts'],
    fileParallelism: false,
    maxWorkers: 1,
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
