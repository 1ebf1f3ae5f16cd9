// The rounds of a search, whichever way it measures. A wide frontier is *pulled*: every partition looks over the edges
// into its own rows, all at once. A narrow one is *pushed*: one task follows the edges out of it, for as many steps
// as it stays narrow. So the number of stages is bounded, however long the paths are.
import type { Graph, VertexRDD } from '../../core/graph/graph.js';
import { hasOutEdges, outEdgesOf } from '../../core/graph/out-edges.js';
import { notAVertex } from '../../core/graph/vertex-operators.js';
import { type Dependency, everyPartitionOf, type PlanNode } from '../../core/plan/node.js';
import { operatorsIn } from '../../core/plan/operator.js';
import { itemsNode } from '../../core/rdd/source-nodes.js';
import type { Frontier } from '../kernels/search-state.js';
import type { Traversal } from './run.js';

const states = operatorsIn<typeof import('../kernels/search-state.js')>('../kernels/search-state.js', import.meta.url);

type Kernels = typeof import('../kernels/breadth-first-search.js') | typeof import('../kernels/shortest-paths.js');

/** What a search measures. */
export interface Metric {
  readonly kernels: ReturnType<typeof operatorsIn<Kernels>>;
  /** A frontier is wide if its edges are more than this share of the graph. */
  readonly wideShare: number;
}

export const HOPS: Metric = {
  kernels: operatorsIn<Kernels>('../kernels/breadth-first-search.js', import.meta.url),
  wideShare: 1 / 32,
};

/** Pulling by weight cannot stop at a row's first edge, so it takes a wider frontier to pay. */
export const WEIGHTS: Metric = {
  kernels: operatorsIn<Kernels>('../kernels/shortest-paths.js', import.meta.url),
  wideShare: 1 / 8,
};

/** Fewer edges than this never repay a stage. */
const LEAST_WIDE = 1024;
/** After this many pulls a push goes on to the end: weights can keep a frontier wide for as many rounds as vertices. */
const MAX_PULLS = 32;
/** Building the out-edges costs about this many pulls, so that many narrow frontiers are pulled before it is done. */
const PULLS_FOR_OUT_EDGES = 8;

/** The distance from the vertex whose id is `source` to every vertex. */
export async function distancesFrom<V>(run: Traversal<V>, source: V, metric: Metric): Promise<VertexRDD<V, number>> {
  const { action, graph, bench } = run;
  const { starts } = graph.layout;
  let node = await search(run, await indexOfSource(run, source), metric);
  if (node.numPartitions !== graph.partitioner.numPartitions) {
    const inputs = [{ node, gather: 'distances' }];
    ({ node } = await bench.store({ operator: states('share', starts), inputs, numPartitions: starts.length - 1 }));
  }
  return graph.pairs(action, bench.keep(node), 'distances');
}

async function indexOfSource<V>({ graph, bench }: Traversal<V>, source: V): Promise<number> {
  const { starts, ids } = graph.layout;
  const home = graph.partitioner.getPartition(source);
  const inputs = [{ node: itemsNode([source], 1) }, { node: ids, partitions: () => [home] }];
  const [row] = (await bench.store<number>({ operator: states('findRow', null), inputs })).reports;
  if (row < 0) throw notAVertex(source, 'source', (await graph.vertices.take(1))[0]);
  return starts[home] + row;
}

/** Searches from the vertex with index `source`, and gives the stored last `SearchState`, whole or by partition. */
export async function search<V>(
  run: Traversal<V>,
  source: number,
  metric: Metric,
  backward = false,
): Promise<PlanNode> {
  const { graph, bench } = run;
  const { starts, blocks } = graph.layout;
  const wide = Math.max(LEAST_WIDE, metric.wideShare * (graph.order + arcsOf(graph)));
  const meanDegree = arcsOf(graph) / graph.order;
  let state: PlanNode | undefined;
  let frontier: Frontier = { vertices: 1, edges: 0, nearest: 0, improved: 0 };
  for (let pulls = 0, narrowPulls = 0; frontier.vertices > 0; ) {
    const isWide = frontier.edges > wide;
    const putOff = !isWide && !backward && !hasOutEdges(graph) && narrowPulls++ < PULLS_FOR_OUT_EDGES;
    const pull = (isWide || putOff) && pulls++ < MAX_PULLS;
    const edges = pull === backward ? await outEdgesOf(bench, graph) : blocks;
    const args = { starts, source, nearest: frontier.nearest, meanDegree, wide: pulls < MAX_PULLS ? wide : undefined };
    const { node, reports } = await bench.store<Frontier>({
      operator: metric.kernels(pull ? 'pull' : 'push', args),
      inputs: [pull ? { node: edges } : everyPartitionOf(edges), ...wholeOf(state)],
      numPartitions: pull ? edges.numPartitions : 1,
      even: true,
    });
    if (state) bench.drop(state);
    state = node;
    frontier = reports.reduce(joinFrontiers);
    await run.endRound(frontier.improved);
  }
  return state as PlanNode;
}

function arcsOf<V>({ directed, size }: Graph<V>): number {
  return directed ? size : 2 * size;
}

function wholeOf(state: PlanNode | undefined): Dependency[] {
  return state ? ['distances', 'frontier'].map((gather) => ({ node: state, gather })) : [];
}

function joinFrontiers(a: Frontier, b: Frontier): Frontier {
  return {
    vertices: a.vertices + b.vertices,
    edges: a.edges + b.edges,
    nearest: Math.min(a.nearest, b.nearest),
    improved: a.improved + b.improved,
  };
}
