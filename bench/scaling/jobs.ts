// What main.ts runs in processes of their own.
import { createContext, pageRank, readGraph, rmatEdges } from 'shuffless';
import { ranksById } from '../harness/plain-page-rank.js';

export interface Ranked {
  readonly load: number;
  readonly rank: number;
  readonly order: number;
  readonly size: number;
  readonly rounds: number;
  readonly ranks: Float64Array;
}

/** Writes an R-MAT graph whose ids have `bits` bits, as a folder of text files. */
export async function write(path: string, bits: number, edges: number): Promise<void> {
  await using sc = createContext();
  await rmatEdges(sc, { scale: bits, edges })
    .map(([source, target]) => `${source}\t${target}`)
    .saveAsTextFile(path);
}

export async function rank(path: string, bits: number, tolerance: number, threads: number): Promise<Ranked> {
  const start = performance.now();
  await using sc = createContext({ threads });
  const graph = await readGraph(sc, path);
  const loaded = performance.now();
  const { ranks, iterations } = await pageRank(graph, { tolerance });
  const times = { load: (loaded - start) / 1000, rank: (performance.now() - loaded) / 1000 };
  const { order, size } = graph;
  return { ...times, order, size, rounds: iterations, ranks: await ranksById(ranks, 2 ** bits) };
}
