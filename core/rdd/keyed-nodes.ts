// The plans of keyed operations.
import { aggregation, isJoin, shuffles } from '../operators/calls.js';
import type { CombiningArgs } from '../operators/combining.js';
import type { Partitioner } from '../partitioner/partitioner.js';
import { PlanNode } from '../plan/node.js';
import type { OperatorCall } from '../plan/stage.js';

/** The one place that chooses between a narrow step and a shuffle: it gives `node` itself if that is placed already. */
export function placed(
  node: PlanNode,
  partitioner: Partitioner,
  {
    label,
    combining,
    stored,
    optional = false,
  }: { label?: string; combining?: CombiningArgs; stored?: boolean; optional?: boolean } = {},
): PlanNode {
  if (node.partitioner?.equals(partitioner)) return node;
  return new PlanNode({
    label,
    operator: shuffles('byKey', { spec: partitioner.spec, combining }),
    inputs: [{ node, stored }],
    shuffle: true,
    // Bounds that are still to be sampled depend on every key.
    keepsKeys: !partitioner.prepare,
    anyPlacement: true,
    optional,
    numPartitions: partitioner.numPartitions,
    partitioner,
    prepare: partitioner.prepare && (async (signal) => partitioner.prepare?.(signal)),
  });
}

/** An operator over inputs whose equal keys must meet. */
export function keyedNode(
  label: string | undefined,
  operator: OperatorCall,
  nodes: readonly PlanNode[],
  partitioner: Partitioner,
): PlanNode {
  const inputs = nodes.map((node) => ({ node: placed(node, partitioner, { optional: isJoin(operator) }) }));
  return new PlanNode({ label, operator, inputs, partitioner, keyed: true, keepsKeys: nodes.length === 1 });
}

/** Combines before a shuffle and merges after it; with no shuffle, combines once. */
export function combinedNode(
  label: string | undefined,
  node: PlanNode,
  partitioner: Partitioner,
  combining: CombiningArgs,
  mergeResults = combining.merge,
): PlanNode {
  const input = placed(node, partitioner, { combining });
  const operator = aggregation('combineByKey', input === node ? combining : { merge: mergeResults });
  return keyedNode(label, operator, [input], partitioner);
}
