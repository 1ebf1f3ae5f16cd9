import { spawnSync } from 'node:child_process';

/** A zombie does not count: in a container there may be nothing to reap it. */
export function isRunning(pid: number) {
  const { stdout, error } = spawnSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' });
  if (error) throw error;
  return /^\s*[^Z\s]/.test(stdout);
}

/** The ids of a process's children, of theirs, and so on. */
export function descendantsOf(pid: number): number[] {
  const { stdout } = spawnSync('ps', ['-A', '-o', 'pid=,ppid='], { encoding: 'utf8' });
  const table = Array.from(stdout.matchAll(/(\d+) +(\d+)/g), ([, child, parent]) => [Number(child), Number(parent)]);
  const found = new Set([pid]);
  for (const each of found) for (const [child, parent] of table) if (parent === each) found.add(child);
  return [...found].slice(1);
}
