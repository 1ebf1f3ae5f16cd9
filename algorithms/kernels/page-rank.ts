import { type Stream, single } from '../../core/fuse/stream.js';
import { blockOf, type GraphBlock, type VertexValues } from '../../core/graph/blocks.js';
import { rowSums } from '../../core/graph/row-sums.js';
import { roundingError, type WideSum } from '../../core/graph/wide-sum.js';
import type { Call, Task } from '../../core/plan/operator.js';

interface State {
  readonly ranks: Float64Array;
  /** What each unit of out-weight passes on. */
  readonly shares: Float64Array;
}

export interface RoundReport {
  readonly sinks: WideSum;
  readonly change: WideSum;
}

/** Inputs: the graph, and the starting values unless all are 1. They add up to `total`. */
export function begin(total: number, { inputs, task }: Call): Stream {
  const { outWeights } = blockOf<GraphBlock>(inputs[0]);
  const ranks = task.scratch(Float64Array, outWeights.length).fill(1 / total);
  if (inputs[1]) ranks.set(blockOf<VertexValues>(inputs[1]).values.map((value) => value / total));
  return finish(ranks, ranks, outWeights, task);
}

/** Inputs: the graph, its last state, all shares, and the teleport weights unless all are 1. They add up to `total`. */
export function round(args: { damping: number; teleported: number; total: number }, { inputs, task }: Call): Stream {
  const { damping, teleported, total } = args;
  const block = blockOf<GraphBlock>(inputs[0]);
  const ranks = task.scratch(Float64Array, block.outWeights.length);
  rowSums(block, blockOf<Float64Array>(inputs[2]), ranks);
  if (inputs[3]) {
    const { values } = blockOf<VertexValues>(inputs[3]);
    for (let row = 0; row < ranks.length; row++) ranks[row] = damping * ranks[row] + teleported * (values[row] / total);
  } else dampEvenly(ranks, damping, teleported / total);
  return finish(ranks, blockOf<State>(inputs[1]).ranks, block.outWeights, task);
}

function dampEvenly(sums: Float64Array, damping: number, teleport: number): void {
  for (let row = 0; row < sums.length; row++) sums[row] = damping * sums[row] + teleport;
}

function finish(ranks: Float64Array, before: Float64Array, outWeights: Float64Array, task: Task): Stream {
  const shares = task.scratch(Float64Array, ranks.length);
  const [sinks, sinksError, change, changeError] = share(ranks, before, outWeights, shares, new Float64Array(4));
  task.report({ sinks: [sinks, sinksError], change: [change, changeError] } satisfies RoundReport);
  return [single({ ranks, shares } satisfies State)];
}

/** Fills `shares`, and `sums` with the wide sums of the sinks' rank and of the change, all in one pass. */
function share(
  ranks: Float64Array,
  before: Float64Array,
  outWeights: Float64Array,
  shares: Float64Array,
  sums: Float64Array,
): Float64Array {
  for (let row = 0; row < ranks.length; row++) {
    const rank = ranks[row];
    const isSink = outWeights[row] === 0;
    shares[row] = isSink ? 0 : rank / outWeights[row];
    if (isSink) addTo(sums, 0, rank);
    addTo(sums, 2, Math.abs(rank - before[row]));
  }
  return sums;
}

function addTo(sums: Float64Array, at: number, term: number): void {
  const sum = sums[at] + term;
  sums[at + 1] += roundingError(sums[at], term, sum);
  sums[at] = sum;
}
