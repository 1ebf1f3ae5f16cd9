// What this process may really use, which in a container is less than the machine has.
import { readFileSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { getHeapStatistics } from 'node:v8';

/** The young generation counts towards the heap's limit, but holds nothing for long. */
const YOUNG_BYTES = 48 * 2 ** 20;

function readWords(path: string): string[] {
  try {
    return readFileSync(path, 'utf8').trim().split(/\s+/);
  } catch {
    return [];
  }
}

/** Node 20 heeds the affinity mask but not a cgroup's quota of processor time, which is what `docker --cpus` sets. */
export function usableCores(cgroups = '/sys/fs/cgroup'): number {
  const limits = [
    readWords(`${cgroups}/cpu.max`),
    ['cpu.cfs_quota_us', 'cpu.cfs_period_us'].flatMap((name) => readWords(`${cgroups}/cpu/${name}`)),
  ].map(([quota, period]) => Math.ceil(Number(quota) / Number(period)));
  return Math.min(availableParallelism(), ...limits.filter((limit) => limit > 0));
}

export function usableMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

/** The bytes that lasting objects can take on one thread's heap. */
export function heapForOldObjects(): number {
  const { heap_size_limit: limit } = getHeapStatistics();
  return Math.max(limit - YOUNG_BYTES, limit / 4);
}
