import assert from 'node:assert/strict';
import {
  breadthFirstSearch,
  clusteringCoefficient,
  connectedComponents,
  coreNumbers,
  type Graph,
  hits,
  labelPropagation,
  pageRank,
  type RDD,
  type ReadGraphOptions,
  shortestPaths,
  stronglyConnectedComponents,
  triangleCount,
} from 'shuffless';
import type { Input } from './input.js';
import { plainLabels } from './plain-labels.js';

/** The source of the first edge. */
export const SOURCE = 0;
/** igraph's PageRank has this tolerance built in. */
export const TOLERANCE = 1e-10;
const LABEL_ROUNDS = 10;

export interface Algorithm {
  readonly name: string;
  readonly read: ReadGraphOptions;
  /** The first result is the one that is checked. */
  run(graph: Graph<number>): Promise<RDD<[number, number]>[]>;
  /** Throws unless two answers, which have a value for each id, agree. */
  check(ours: number[], theirs: number[]): void;
  /** The right answer, where the peers compute something else. */
  expected?(input: Input): number[];
}

const within =
  (bound: number) =>
  (ours: number[], theirs: number[]): void => {
    assert.equal(ours.length, theirs.length);
    const wrong = ours.findIndex((value, id) => !(Math.abs(value - theirs[id]) <= bound));
    assert.ok(wrong < 0, `vertex ${wrong} has ${ours[wrong]}, against ${theirs[wrong]}`);
  };

/** Our label is a group's smallest id. */
function sameGroups(ours: number[], theirs: number[]): void {
  const smallest: number[] = [];
  for (let id = theirs.length - 1; id >= 0; id--) smallest[theirs[id]] = id;
  within(0)(
    ours,
    theirs.map((label) => smallest[label]),
  );
}

const directed = { weight: false } as const;
const undirected = { weight: false, directed: false } as const;
const tolerance = TOLERANCE;

export const ALGORITHMS: readonly Algorithm[] = [
  {
    name: 'pagerank',
    read: directed,
    run: async (g) => [(await pageRank(g, { tolerance })).ranks],
    check: within(1e-9),
  },
  { name: 'components', read: directed, run: async (g) => [await connectedComponents(g)], check: sameGroups },
  {
    name: 'strong-components',
    read: directed,
    run: async (g) => [await stronglyConnectedComponents(g)],
    check: sameGroups,
  },
  { name: 'bfs', read: directed, run: async (g) => [await breadthFirstSearch(g, SOURCE)], check: within(0) },
  { name: 'shortest-paths', read: { weight: 3 }, run: async (g) => [await shortestPaths(g, SOURCE)], check: within(0) },
  {
    name: 'label-propagation',
    read: undirected,
    run: async (g) => [await labelPropagation(g, { iterations: LABEL_ROUNDS })],
    check: within(0),
    expected: (input) => plainLabels(input, LABEL_ROUNDS),
  },
  { name: 'triangles', read: undirected, run: async (g) => [await triangleCount(g)], check: within(0) },
  { name: 'clustering', read: undirected, run: async (g) => [await clusteringCoefficient(g)], check: within(1e-12) },
  { name: 'cores', read: undirected, run: async (g) => [await coreNumbers(g)], check: within(0) },
  {
    name: 'hits',
    read: directed,
    run: (g) => hits(g, { tolerance }).then(({ hubs, authorities }) => [hubs, authorities]),
    check: within(1e-9),
  },
];
