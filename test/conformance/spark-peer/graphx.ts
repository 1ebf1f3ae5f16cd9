// What docs/from-spark.md says of GraphX, on a graph with a sink, a self-loop, a repeated edge and two components.
import {
  aggregateMessages,
  breadthFirstSearch,
  type Context,
  connectedComponents,
  type Graph,
  graphFromEdges,
  type PairRDD,
  pageRank,
  stronglyConnectedComponents,
  triangleCount,
} from 'shuffless';
import { expect, test } from 'vitest';
import type { Spark } from './spark.js';

type Values = Record<string, number>;
type Ours = (graph: Graph<number>) => PairRDD<number, number> | Promise<PairRDD<number, number>>;

const EDGES = ['12', '12', '23', '31', '33', '34', '56'].map(([from, to]) => [Number(from), Number(to)] as const);
const ORDER = 6;
const GRAPH = `graphx.Graph.fromEdgeTuples(sc.parallelize(Seq(${EDGES.map(([a, b]) => `(${a}L, ${b}L)`)}), 1), 0)`;

const ranks = (options: { iterations?: number }): Ours => {
  return async (graph) => (await pageRank(graph, { damping: 0.4, ...options })).ranks.mapValues((rank) => rank * ORDER);
};

const ALIKE: Record<string, [Ours, string]> = {
  degrees: [(graph) => graph.degrees, 'g.degrees'],
  'inDegrees, but for zeros': [(graph) => graph.inDegrees.filter(([, degree]) => degree > 0), 'g.inDegrees'],
  reverse: [async (graph) => (await graph.reverse()).outDegrees.filter(([, n]) => n > 0), 'g.reverse.outDegrees'],
  subgraph: [
    async (graph) => (await graph.subgraph({ vertices: (id) => id !== 2 })).degrees,
    'g.subgraph(vpred = (id, _) => id != 2).degrees',
  ],
  'joinVertices, which keeps vertices with no match': [
    (graph) =>
      graph.degrees
        .narrowLeftOuterJoin(graph.inDegrees.filter(([id]) => id === 2))
        .mapValues(([, found]) => (found._tag === 'Some' ? found.value : 0)),
    'g.joinVertices(g.inDegrees.filter(_._1 == 2))((_, _, found) => found).vertices',
  ],
  'converged ranks, times the number of vertices': [ranks({}), 'g.staticPageRank(14, 0.6).vertices'],
  connectedComponents: [connectedComponents, 'g.connectedComponents().vertices'],
  stronglyConnectedComponents: [stronglyConnectedComponents, 'g.stronglyConnectedComponents(3).vertices'],
  triangleCount: [triangleCount, 'g.triangleCount().vertices'],
  'distances to a landmark, which are from it in the reverse': [
    async (graph) => (await breadthFirstSearch(await graph.reverse(), 4)).filter(([, hops]) => hops < Infinity),
    'graphx.lib.ShortestPaths.run(g, Seq(4L)).vertices.flatMapValues(_.values)',
  ],
  aggregateMessages: [
    (graph) => aggregateMessages(graph, { send: ({ from }) => from, merge: (a, b) => a + b }),
    'g.aggregateMessages[Long](edge => edge.sendToDst(edge.srcId), _ + _)',
  ],
};

export function compareWithGraphX(sc: Context, spark: Spark) {
  const theirs = (code: string) => spark.ask<Values>('scala', `{ val g = ${GRAPH}; ${code}.collectAsMap() }`);
  const valuesOf = async (ours: Ours): Promise<Values> =>
    Object.fromEntries(await (await ours(await graphFromEdges(sc.parallelize(EDGES)))).collect());
  const near = (values: Values) =>
    Object.fromEntries(Object.entries(values).map(([id, value]) => [id, expect.closeTo(value, 4)]));

  for (const [name, [ours, code]] of Object.entries(ALIKE)) {
    const answer = theirs(code);
    test(name, async () => expect(await valuesOf(ours)).toEqual(near(answer())));
  }

  const early = theirs('g.staticPageRank(2, 0.6).vertices');
  test('ranks differ before they converge, where there are sinks', async () => {
    expect(await valuesOf(ranks({ iterations: 2 }))).not.toEqual(near(early()));
  });
}
