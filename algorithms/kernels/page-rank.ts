import { bundle, type Stream } from '../../core/fuse/stream.js';
import { blockOf, type GraphBlock, type VertexValues } from '../../core/graph/blocks.js';
import { rowSums } from '../../core/graph/row-sums.js';
import { roundingError, type WideSum } from '../../core/graph/wide-sum.js';
import { kernelsIn } from '../../core/memory/kernel.js';
import type { Call, Task } from '../../core/plan/operator.js';

interface State {
  readonly ranks: Float64Array;
  /** What each unit of out-weight passes on. */
  readonly shares: Float64Array;
}

interface Step {
  readonly damping: number;
  /** The rank that goes by the teleport weights, which add up to `total`. */
  readonly teleported: number;
  readonly total: number;
}

const NONE = new Float64Array(0);

export interface RoundReport {
  readonly sinks: WideSum;
  readonly change: number;
}

/** Inputs: the graph, and the starting values unless all are 1. They add up to `total`. */
export function begin(total: number, { inputs, task }: Call): Stream {
  const { outWeights } = blockOf<GraphBlock>(inputs[0]);
  const ranks = task.scratch(Float64Array, outWeights.length).fill(1 / total);
  if (inputs[1]) ranks.set(blockOf<VertexValues>(inputs[1]).values.map((value) => value / total));
  return finish(ranks, ranks, outWeights, { damping: 1, teleported: 0, total }, NONE, task);
}

/** Inputs: the graph, its last state, all shares, and the teleport weights unless all are 1. */
export function round(step: Step, { inputs, task }: Call): Stream {
  const block = blockOf<GraphBlock>(inputs[0]);
  const sums = task.scratch(Float64Array, block.outWeights.length);
  rowSums(block, blockOf<Float64Array>(inputs[2]), sums);
  const teleports = inputs[3] ? blockOf<VertexValues>(inputs[3]).values : NONE;
  return finish(sums, blockOf<State>(inputs[1]).ranks, block.outWeights, step, teleports, task);
}

function finish(
  ranks: Float64Array,
  before: Float64Array,
  outWeights: Float64Array,
  { damping, teleported, total }: Step,
  teleports: Float64Array,
  task: Task,
): Stream {
  const [shares, totals] = [ranks.length, 3].map((length) => task.scratch(Float64Array, length));
  const teleport = teleports.length > 0 ? teleported : teleported / total;
  settle(ranks, before, outWeights, teleports, shares, totals, damping, teleport, total);
  task.report({ sinks: [totals[0], totals[1]], change: totals[2] } satisfies RoundReport);
  return [bundle({ ranks, shares } satisfies State)];
}

/** Turns sums over in-edges into `ranks`, and fills `shares`. `totals` gets the wide sum of the sinks, and the change. */
const settle = kernelsIn('page-rank.wasm', import.meta.url)(
  'settle',
  (
    ranks: Float64Array,
    before: Float64Array,
    outWeights: Float64Array,
    teleports: Float64Array,
    shares: Float64Array,
    totals: Float64Array,
    damping: number,
    teleport: number,
    total: number,
  ): void => {
    totals.fill(0);
    for (let row = 0; row < ranks.length; row++) {
      const rank = damping * ranks[row] + (teleports.length > 0 ? teleport * (teleports[row] / total) : teleport);
      totals[2] += Math.abs(rank - before[row]);
      ranks[row] = rank;
      shares[row] = outWeights[row] === 0 ? 0 : rank / outWeights[row];
      if (outWeights[row] !== 0) continue;
      const sum = totals[0] + rank;
      totals[1] += roundingError(totals[0], rank, sum);
      totals[0] = sum;
    }
  },
);
