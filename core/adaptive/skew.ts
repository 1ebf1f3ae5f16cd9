import { randomUUID } from 'node:crypto';
import { joining, steps } from '../operators/calls.js';
import { type Dependency, indices, PlanNode } from '../plan/node.js';
import { counted } from '../plan/remark.js';
import type { Piece } from '../plan/stage.js';
import { divisibleSides, type Join, type Measure, SIDE_NAMES, type Side } from './sides.js';

const TIMES_MEDIAN = 5;
/** Where most partitions are empty, the median says nothing. */
const TIMES_MEAN = 1.5;
const MOST_NAMED = 3;

interface Cut {
  readonly partition: number;
  readonly side: Side;
  readonly bytes: number;
  readonly median: number;
  /** The number of pieces. */
  readonly count: number;
}

function cutsOf(sizes: Float64Array, side: Side, threshold: number): Cut[] {
  const median = sizes.toSorted()[(sizes.length - 1) >> 1];
  const mean = sizes.reduce((sum, size) => sum + size, 0) / sizes.length;
  const least = Math.max(threshold, TIMES_MEDIAN * median, TIMES_MEAN * mean);
  return [...sizes].flatMap((bytes, partition) =>
    bytes > least
      ? { partition, side, bytes, median, count: Math.min(sizes.length, Math.ceil((2 * bytes) / mean)) }
      : [],
  );
}

function describeCuts(cuts: readonly Cut[]): string {
  const named = cuts
    .slice(0, MOST_NAMED)
    .map(
      ({ partition, side, bytes, median, count }) =>
        `partition ${partition} of the ${SIDE_NAMES[side]} side has ${counted(bytes, 'byte')}, against a median of ` +
        `${counted(median, 'byte')}, and is split in ${count}`,
    );
  return [...named, ...(cuts.length > MOST_NAMED ? [`so are ${cuts.length - MOST_NAMED} more`] : [])].join('; ');
}

/** Each piece meets the other side's whole partition, and the pieces are dealt out over the join's partitions. */
function splitJoin({ kind, sides }: Join, node: PlanNode, cuts: readonly Cut[]): PlanNode {
  const { numPartitions } = node;
  const pieces = cuts.flatMap((cut) => {
    const payload = { leftIsBuilt: cut.side === 1, table: randomUUID() };
    return indices(cut.count).map((index) => ({ ...cut, index, payload }));
  });
  const inputs = sides.map(
    (input, side): Dependency => ({
      node: input,
      stored: true,
      partitions: (i) => [pieces[i].partition],
      piece: (i): Piece | undefined =>
        pieces[i].side === side ? { index: pieces[i].index, count: pieces[i].count } : undefined,
    }),
  );
  const joined = new PlanNode({
    operator: joining('joinWhole', kind),
    inputs,
    numPartitions: pieces.length,
    source: (i) => ({ payload: pieces[i].payload, bytes: 0 }),
  });
  const dealt = indices(numPartitions).map((): number[] => []);
  for (const [i, { partition, index }] of pieces.entries()) dealt[(partition + index) % numPartitions].push(i);
  const split = new Set(cuts.map(({ partition }) => partition));
  return new PlanNode({
    operator: steps('concat', null),
    inputs: [
      { node, partitions: (i) => (split.has(i) ? [] : [i]) },
      { node: joined, partitions: (i) => dealt[i] },
    ],
  });
}

/** `shuffled` with its skewed partitions split, if it has any. Where both sides of one are skewed, the larger is cut. */
export async function trySplit(
  join: Join,
  shuffled: PlanNode,
  threshold: number,
  measure: Measure,
): Promise<PlanNode | undefined> {
  const largest = new Map<number, Cut>();
  for (const side of divisibleSides(join)) {
    for (const cut of cutsOf((await measure(join.sides[side])).sizes, side, threshold)) {
      if (cut.bytes > (largest.get(cut.partition)?.bytes ?? 0)) largest.set(cut.partition, cut);
    }
  }
  if (largest.size === 0) return undefined;
  const cuts = [...largest.values()];
  join.node.remark({ topic: 'skew', text: describeCuts(cuts) });
  return splitJoin(join, shuffled, cuts);
}
