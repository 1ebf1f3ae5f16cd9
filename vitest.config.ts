import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

// Workers run compiled JavaScript, so tests import the build, and Node loads it as it does for users.
export default defineConfig({
  resolve: { alias: { shuffless: fileURLToPath(new URL('dist/index.js', import.meta.url)) } },
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/browser/**', 'test/conformance/**', 'test/notebook/**', 'test/package/**', 'test/spark/**'],
    server: { deps: { external: [/\/dist\//] } },
    // Not one fewer than the cores, which on two is half the speed.
    maxWorkers: Math.min(4, availableParallelism()),
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
