import type { PlanNode } from './node.js';

/** The absolute paths of the files that computing `last` may read. */
export function filesRead(last: PlanNode): string[] {
  return [...new Set(last.lineage().flatMap(({ files }) => files?.map(({ path }) => path) ?? []))];
}
