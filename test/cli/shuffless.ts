import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT, type RunOptions, runNode } from '../run-node.js';

export const MAIN = join(ROOT, 'dist/cli/main.js');

/** Runs the command line. Whatever it is given, it must print no stack trace. */
export async function shuffless(args: string[], options?: RunOptions) {
  const result = await runNode([MAIN, ...args], options);
  expect(result.stderr).not.toMatch(/^\s+at /m);
  return result;
}
