// Core numbers by peeling (Matula and Beck, 1983): at level k, vertices with at most k edges left are taken away until
// there are none, and k is their core number. A round in which every partition peels and shrinks its own block costs a
// pass over the edges that are left, so rounds go on only while they take a good share of them away. The rest is a
// chain of small steps that each wait for the last, and one task takes them all in linear time.
import { checkOptions } from '../core/arguments.js';
import { bytesForOneTask } from '../core/graph/build/build-graph.js';
import { type IterationOptions, StoppingRule } from '../core/graph/convergence.js';
import { type Graph, layoutOf, type VertexRDD } from '../core/graph/graph.js';
import { simpleViewOf } from '../core/graph/simple-view.js';
import { Workbench } from '../core/graph/workbench.js';
import { everyPartitionOf, type PlanNode } from '../core/plan/node.js';
import { operatorsIn } from '../core/plan/operator.js';
import type { PeelReport } from './kernels/core-numbers.js';

const kernels = operatorsIn<typeof import('./kernels/core-numbers.js')>('kernels/core-numbers.js', import.meta.url);

/** The share of the links that a round must take away to earn another: less, while they are a lot for one task. */
const WORTHWHILE = { small: 1 / 8, large: 1 / 256 } as const;

/**
 * The core number of every vertex: the greatest k for which it is in a subgraph whose degrees are all at least k.
 * As in NetworkX, a degree in a directed graph is in-degree plus out-degree, so a neighbour both ways counts twice.
 * Weights and self-loops are ignored, and a repeated edge counts once (NetworkX refuses loops and repeats).
 * The residual that `onIteration` is told is the number of vertices still to be settled.
 */
export async function coreNumbers<V>(graph: Graph<V>, options: IterationOptions = {}): Promise<VertexRDD<V, number>> {
  const { scheduler, starts } = layoutOf(graph, 'coreNumbers');
  const { signal, onIteration } = checkOptions(options, 'coreNumbers', ['onIteration', 'signal']);
  const rule = new StoppingRule({ onIteration, tolerance: 0, maxIterations: Number.MAX_SAFE_INTEGER });

  return Workbench.use(scheduler, { action: 'coreNumbers', signal }, async (bench) => {
    let state = await simpleViewOf(bench, graph);
    let [level, worthwhile] = [1, true];
    const peelOnce = async (): Promise<number> => {
      const { node, reports } = await bench.store<PeelReport>({
        operator: kernels('peelOnce', level),
        inputs: [{ node: state }, { node: state, gather: 'degrees' }],
        even: true,
      });
      bench.drop(state);
      state = node;
      const sum = (field: keyof PeelReport): number => reports.reduce((total, report) => total + report[field], 0);
      const size = Int32Array.BYTES_PER_ELEMENT * sum('links') > bytesForOneTask(scheduler) ? 'large' : 'small';
      worthwhile = sum('taken') >= WORTHWHILE[size] * (sum('links') + sum('taken'));
      level = Math.max(
        level,
        reports.reduce((least, { leastDegree }) => Math.min(least, leastDegree), Infinity),
      );
      return sum('vertices');
    };
    const peelRest = async (): Promise<number> => {
      state = await finish(bench, state, starts, level);
      return 0;
    };
    await rule.run(() => (worthwhile ? peelOnce() : peelRest()));
    const { node } = await bench.store({ operator: kernels('coresAlone', null), inputs: [{ node: state }] });
    return graph.pairs<number>('coreNumbers', bench.keep(node), 'cores');
  });
}

async function finish(bench: Workbench, state: PlanNode, starts: readonly number[], level: number): Promise<PlanNode> {
  const all = await bench.store({
    operator: kernels('peelRest', { starts, level }),
    inputs: [everyPartitionOf(state)],
    numPartitions: 1,
  });
  const operator = kernels('handOut', starts);
  return (await bench.store({ operator, inputs: [all], shuffle: true, numPartitions: state.numPartitions })).node;
}
