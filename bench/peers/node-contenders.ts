// The contenders that run in Node. run.ts says how they are called. Each imports only its own library.
import { createReadStream, writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { requirePackage, versionOf } from './packages.js';

type Id = string | number;
type Ranks = Iterable<[unknown, number]> | AsyncIterable<[unknown, number]>;
/** Gives a way to list the ranks, which is not timed. */
type Rank = () => Promise<() => Ranks>;

interface Library {
  readonly version: string;
  load(): Promise<Rank>;
}

const DAMPING = 0.85;
const [name, path, ids, output, ...numbers] = process.argv.slice(2);
const [threads, tolerance] = numbers.map(Number);

async function readEdges(add: (source: Id, target: Id) => void): Promise<void> {
  const idOf = ids === 'strings' ? String : Number;
  let rest = '';
  for await (const piece of createReadStream(path, { encoding: 'latin1', highWaterMark: 2 ** 20 })) {
    const lines = (rest + piece).split('\n');
    rest = lines.pop() ?? '';
    for (const line of lines) {
      const tab = line.indexOf('\t');
      add(idOf(line.slice(0, tab)), idOf(line.slice(tab + 1)));
    }
  }
}

const LIBRARIES: Readonly<Record<string, () => Promise<Library>>> = {
  async shuffless() {
    const { createContext, pageRank, readGraph } = await import('shuffless');
    async function load(): Promise<Rank> {
      const graph = await readGraph(createContext({ threads }), path, { header: false });
      return async () => {
        const ranks = await (await pageRank(graph, { tolerance })).ranks.collect();
        return () => ranks;
      };
    }
    return { version: requirePackage('../../package.json').version, load };
  },
  async textbook() {
    const [{ createContext }, { loadTextbook }] = [await import('shuffless'), await import('../spark/contenders.js')];
    async function load(): Promise<Rank> {
      const rank = await loadTextbook(createContext({ threads }), path);
      return async () => {
        const scores = await rank();
        return () => scores;
      };
    }
    return { version: requirePackage('../../package.json').version, load };
  },
  async graphology() {
    const { DirectedGraph } = requirePackage('graphology');
    const pagerank = requirePackage('graphology-metrics/centrality/pagerank');
    async function load(): Promise<Rank> {
      const graph = new DirectedGraph();
      await readEdges((source, target) => graph.mergeEdge(source, target));
      // It multiplies the tolerance by the number of vertices.
      const options = { alpha: DAMPING, tolerance: tolerance / graph.order, maxIterations: 1000, getEdgeWeight: null };
      return async () => listing(pagerank(graph, options));
    }
    return { version: `${versionOf('graphology')}, metrics ${versionOf('graphology-metrics')}`, load };
  },
  async ngraph() {
    const [createGraph, pagerank] = ['ngraph.graph', 'ngraph.pagerank'].map((each) => requirePackage(each));
    async function load(): Promise<Rank> {
      const graph = createGraph();
      await readEdges((source, target) => graph.addLink(source, target));
      return async () => listing(pagerank(graph, DAMPING, tolerance));
    }
    return { version: `${versionOf('ngraph.graph')}, pagerank ${versionOf('ngraph.pagerank')}`, load };
  },
};

function listing(ranks: Record<string, number>): () => Ranks {
  return () => Object.entries(ranks);
}

async function timed<T>(event: string, work: () => Promise<T>): Promise<T> {
  const start = performance.now();
  const result = await work();
  console.log(`${event} ${(performance.now() - start) / 1000}`);
  return result;
}

const { version, load } = await LIBRARIES[name]();
console.log(`version ${version}`);
const rank = await timed('loaded', load);
let ranks = await timed('ranked', rank);
for await (const order of createInterface(process.stdin)) {
  if (order !== 'again') break;
  ranks = await timed('ranked', rank);
}
process.stdin.destroy();
let text = '';
for await (const [id, value] of ranks()) text += `${id}\t${value}\n`;
writeFileSync(output, text);
