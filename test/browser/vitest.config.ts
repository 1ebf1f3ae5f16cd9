import { defineConfig } from 'vitest/config';
import base from '../../vitest.config.js';

// Reports in a real Chromium, which the first test waits for if it has to be installed.
export default defineConfig({
  ...base,
  test: { ...base.test, include: ['test/browser/**/*.test.ts'], exclude: [], hookTimeout: 600_000 },
});
