import { type Stream, single } from '../../core/fuse/stream.js';
import { blockOf, type GraphBlock, type VertexValues } from '../../core/graph/blocks.js';
import { distance } from '../../core/graph/distance.js';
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
  readonly change: number;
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
  task.report({ sinks: share(ranks, outWeights, shares), change: distance(ranks, before) } satisfies RoundReport);
  return [single({ ranks, shares } satisfies State)];
}

/** Fills `shares`, and gives the rank of the sinks. */
function share(ranks: Float64Array, outWeights: Float64Array, shares: Float64Array): WideSum {
  let sinks = 0;
  let error = 0;
  for (let row = 0; row < ranks.length; row++) {
    if (outWeights[row] !== 0) shares[row] = ranks[row] / outWeights[row];
    else {
      shares[row] = 0;
      const sum = sinks + ranks[row];
      error += roundingError(sinks, ranks[row], sum);
      sinks = sum;
    }
  }
  return [sinks, error];
}
