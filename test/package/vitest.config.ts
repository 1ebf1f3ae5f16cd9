import { defineConfig } from 'vitest/config';

// Installs the package as users do, which needs git and a registry.
export default defineConfig({
  test: { include: ['test/package/*.test.ts'], testTimeout: 600_000, hookTimeout: 600_000 },
});
