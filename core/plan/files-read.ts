import type { PlanNode } from './node.js';

/** The absolute paths of the files that computing `last` may read. */
export function filesRead(last: PlanNode): string[] {
  const nodes = new Set([last]);
  for (const node of nodes) for (const input of node.inputs) nodes.add(input.node);
  return [...new Set([...nodes].flatMap(({ files }) => files?.map(({ path }) => path) ?? []))];
}
