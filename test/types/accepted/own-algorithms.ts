// Programs need no annotations, and results of one graph are known to be partitioned alike.
import {
  aggregateMessages,
  createContext,
  graphFromEdges,
  iterate,
  kMeans,
  type PairRDD,
  pageRank,
  pregel,
  type VertexRDD,
} from 'shuffless';
import { is } from './is.js';

const sc = createContext();
const graph = await graphFromEdges(sc.parallelize([['a', 'b']]));

const reached = await pregel(graph, {
  initial: (id) => (id === 'a' ? 1 : 0),
  send: ({ fromValue }) => (fromValue > 0 ? true : undefined),
  merge: (a, b) => a || b,
  update: (value, message) => (message ? value + 1 : value),
});
is<VertexRDD<string, number>>()(reached.values);

const routes = await pregel(graph, {
  initial: graph.degrees.mapValues((degree) => ({ degree, via: '' })),
  send: ({ from }) => from,
  merge: (a, b) => [a, b].sort()[0],
  update: (value, via) => ({ ...value, via }),
});
is<VertexRDD<string, { degree: number; via: string }>>()(routes.values);

const counts = await aggregateMessages(graph, { send: () => 1, merge: (a, b) => a + b });
is<VertexRDD<string, number>>()(counts);

const { ranks } = await pageRank(await (await graph.reverse()).subgraph({ vertices: (id) => id.length > 0 }));
is<VertexRDD<string, [number, number]>>()(ranks.narrowJoin(reached.values));

const smoothed = await iterate(
  ranks,
  (values) => aggregateMessages(graph, { values, send: ({ fromValue }) => fromValue, merge: Math.max }),
  { until: async (next, previous) => (await next.narrowJoin(previous).count()) === 0 },
);
is<VertexRDD<string, number>>()(smoothed.values);

is<PairRDD<number[], number>>()((await kMeans(sc.parallelize([Float32Array.of(1)]), 1)).assignments);

// Functions that have types of their own mix with those that have none.
const lower = (a: number, b: number): number => Math.min(a, b);
const hops = await pregel(graph, {
  initial: () => 0,
  send: ({ fromValue }) => fromValue + 1,
  merge: Math.min,
  update: lower,
});
is<VertexRDD<string, number>>()(hops.values);
