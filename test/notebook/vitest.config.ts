import { defineConfig } from 'vitest/config';
import base from '../../vitest.config.js';

// Notebooks in a real Jupyter kernel. The first test waits for the installation of Jupyter's client.
export default defineConfig({
  ...base,
  test: {
    ...base.test,
    include: ['test/notebook/**/*.test.ts'],
    exclude: [],
    // Jupyter picks a kernel's ports seconds before the kernel binds them, so two that start at once may pick the same.
    fileParallelism: false,
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
