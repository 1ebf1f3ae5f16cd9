// What this process may really use, which in a container is less than the machine has.
import { readFileSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';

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
