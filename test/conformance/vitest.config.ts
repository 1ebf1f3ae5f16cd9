import { defineConfig } from 'vitest/config';
import base from '../../vitest.config.js';

// Checks against peers, on the data in ../shared/data. The first to ask for a Python waits for its installation.
export default defineConfig({
  ...base,
  test: {
    ...base.test,
    include: ['test/conformance/**/*.test.ts'],
    exclude: [],
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
