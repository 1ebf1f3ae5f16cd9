import { defineConfig } from 'vitest/config';
import base from '../../vitest.config.js';

// Notebooks in a real Jupyter kernel. The first test waits for the installation of Jupyter's client.
export default defineConfig({
  ...base,
  test: {
    ...base.test,
    include: ['test/notebook/**/*.test.ts'],
    exclude: [],
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
