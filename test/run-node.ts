import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

export interface RunOptions {
  input?: string | Uint8Array;
  cwd?: string;
  env?: Record<string, string>;
}

/** Runs Node to its end, by default in the project's folder. */
export function runNode(args: string[], { input = '', cwd = ROOT, env }: RunOptions = {}) {
  return new Promise<{ status: number | null; stdout: string; stderr: string }>((resolve) => {
    const options = { cwd, env: { ...process.env, FORCE_COLOR: undefined, ...env }, maxBuffer: 2 ** 28 };
    const child = execFile(process.execPath, args, options, (_error, stdout, stderr) =>
      resolve({ status: child.exitCode, stdout, stderr }),
    );
    // A program may end without reading its input.
    child.stdin?.on('error', () => {}).end(input);
  });
}
