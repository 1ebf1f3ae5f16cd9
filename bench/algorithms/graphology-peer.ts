// graphology's side of the benchmark. peer.ts has the protocol.
import { createReadStream } from 'node:fs';
import { createRequire } from 'node:module';
import { createInterface } from 'node:readline';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import type { AbstractGraph } from 'graphology-types';
import type { Message, Request } from './peer.js';

// These are CommonJS, and the declared types of some differ from what they export.
const load = createRequire(import.meta.url);
const { DirectedGraph } = load('graphology');
const { connectedComponents, stronglyConnectedComponents } = load('graphology-components');
const { coreNumber } = load('graphology-cores');
const { hits, pagerank } = load('graphology-metrics/centrality');
const { dijkstra, singleSourceLength } = load('graphology-shortest-path');

/** The timed call gives a function that turns its result into a value for each vertex. */
type Call = () => () => Record<string, number>;

function callsOn(graph: AbstractGraph, { source, tolerance, largestHub }: Request): Record<string, Call | undefined> {
  const call =
    <R>(run: () => R, values: (result: R) => Record<string, number>): Call =>
    () => {
      const result = run();
      return () => values(result);
    };
  const same = (values: Record<string, number>): Record<string, number> => values;
  const labels = (groups: string[][]): Record<string, number> =>
    Object.fromEntries(groups.flatMap((group, label) => group.map((id) => [id, label])));
  const lengthOf = (path: string[]): number =>
    path.slice(1).reduce((sum, id, i) => sum + graph.getEdgeAttribute(path[i], id, 'weight'), 0);
  const lengths = (paths: Record<string, string[]>): Record<string, number> =>
    Object.fromEntries(Object.entries(paths).map(([id, path]) => [id, lengthOf(path)]));
  const unweighted = { getEdgeWeight: null, maxIterations: 1000 };
  return {
    pagerank: call(() => pagerank(graph, { ...unweighted, tolerance: tolerance / graph.order }), same),
    components: call(() => connectedComponents(graph), labels),
    'strong-components': call(() => stronglyConnectedComponents(graph), labels),
    bfs: call(() => singleSourceLength(graph, source), same),
    'shortest-paths': call(() => dijkstra.singleSource(graph, source, 'weight'), lengths),
    cores: call(() => coreNumber(graph), same),
    hits: call(() => hits(graph, { ...unweighted, tolerance: tolerance / largestHub }).hubs, same),
  };
}

const say = (message: Message): void => parentPort?.postMessage(JSON.stringify(message));

function measure(name: string, call: Call, order: number, { runs, enoughMs }: Request): void {
  for (let run = 1, total = 0; ; run++) {
    say({ event: 'started', name });
    const start = performance.now();
    const finish = call();
    const ms = performance.now() - start;
    say({ event: 'ran', name, ms });
    total += ms;
    if (run < runs && total < enoughMs) continue;
    const values = finish();
    say({ event: 'answered', name, answer: Array.from({ length: order }, (_, id) => values[id] ?? -1) });
    return;
  }
}

async function serve(request: Request): Promise<void> {
  const graph: AbstractGraph = new DirectedGraph();
  const calls = callsOn(graph, request);
  if (!request.names.some((name) => calls[name])) return;
  const start = performance.now();
  for await (const line of createInterface(createReadStream(request.path))) {
    const [source, target, weight] = line.split('\t');
    graph.mergeEdge(source, target, { weight: Number(weight) });
  }
  say({ event: 'loaded', ms: performance.now() - start });
  for (const name of request.names) {
    const call = calls[name];
    try {
      if (call) measure(name, call, graph.order, request);
    } catch (error) {
      say({ event: 'failed', name, reason: String(error) });
    }
  }
}

if (isMainThread) {
  // Its strong components recurse, and a thread can be given the stack for that.
  const resourceLimits = { stackSizeMb: 256, maxOldGenerationSizeMb: 6000 };
  new Worker(new URL(import.meta.url), { workerData: process.argv[2], resourceLimits }).on('message', console.log);
} else await serve(JSON.parse(workerData));
