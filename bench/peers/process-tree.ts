// A process with all that it started, such as Spark's JVM and Python workers. Only Linux tells of them.
import { readdirSync, readFileSync } from 'node:fs';

function field(pid: number, name: string): number {
  try {
    return Number(new RegExp(`^${name}:\\s*(\\d+)`, 'm').exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0);
  } catch {
    return 0; // It has ended.
  }
}

function treeOf(root: number): number[] {
  const pids = process.platform === 'linux' ? readdirSync('/proc').map(Number).filter(Number.isInteger) : [];
  const parents = pids.map((pid) => field(pid, 'PPid'));
  const tree = [root];
  for (const parent of tree) tree.push(...pids.filter((_, i) => parents[i] === parent));
  return tree;
}

/** The sum of each process's peak resident bytes, or 0 if unknown. */
export function peakOfTree(root: number): number {
  return treeOf(root).reduce((sum, pid) => sum + 1024 * field(pid, 'VmHWM'), 0);
}

export function killTree(root: number): void {
  for (const pid of treeOf(root)) {
    try {
      process.kill(pid, 'SIGKILL');
    } catch {
      // It ended with its parent.
    }
  }
}
