// Each contender is a Spark application of its own, which loads the edges once and then ranks them `RUNS` times.
import { mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Context, createContext, hashPartitioner, pageRank, type RDD, readGraph, sparkBackend } from 'shuffless';
import { DAMPING, ranksById } from '../harness/plain-page-rank.js';
import { type Cluster, runScript } from './cluster.js';
import type { Span } from './event-log.js';

export const ROUNDS = 10;
const RUNS = 2;
/** Two for each core. `readGraph` chooses its own. */
const PARTITIONS = 4;
const PEER = fileURLToPath(new URL('../../spark/spark_peer.py', import.meta.url));

export interface Input {
  readonly path: string;
  readonly vertices: number;
}

export interface Outcome {
  /** The loading, and then each run. */
  readonly spans: Span[];
  /** By id, from the last run. */
  readonly ranks: Float64Array;
}

export type Contender = (cluster: Cluster, input: Input) => Promise<Outcome>;

interface Request {
  readonly peer: 'pyspark' | 'graphx';
  readonly path: string;
  readonly output: string;
  readonly partitions: number;
  readonly rounds: number;
  readonly runs: number;
}

type Rank = () => Promise<RDD<[unknown, number]>>;

export async function loadTextbook(sc: Context, path: string): Promise<Rank> {
  const pages = hashPartitioner(PARTITIONS);
  const edges = sc.textFile(path, PARTITIONS).map((line) => line.split('\t').map(Number) as [number, number]);
  const links = edges.groupByKey(pages).persist();
  await links.count();
  return async () => {
    let scores = links.mapValues(() => 1);
    for (let i = 0; i < ROUNDS; i++) {
      scores = links
        .narrowJoin(scores)
        .flatMap(([, [targets, score]]) => targets.map((target) => [target, score / targets.length]))
        .reduceByKey((a, b) => a + b, pages)
        .mapValues((sum) => 1 - DAMPING + DAMPING * sum);
    }
    await scores.count();
    return scores;
  };
}

export async function loadGraph(sc: Context, path: string): Promise<Rank> {
  const graph = await readGraph(sc, path);
  return async () => (await pageRank(graph, { iterations: ROUNDS })).ranks;
}

export function ours(load: (sc: Context, path: string) => Promise<Rank>): Contender {
  return async ({ master, conf }, { path, vertices }) => {
    const spans: Span[] = [];
    async function timed<T>(work: () => Promise<T>): Promise<T> {
      const start = Date.now();
      const result = await work();
      spans.push({ start, end: Date.now() });
      return result;
    }
    await using sc = createContext({ backend: sparkBackend({ master, conf }) });
    await sc.range(0, PARTITIONS, PARTITIONS).count();
    const rank = await timed(() => load(sc, path));
    for (let run = 1; run < RUNS; run++) await timed(rank);
    return { spans, ranks: await ranksById(await timed(rank), vertices) };
  };
}

export function peer(name: Request['peer'], properties: Readonly<Record<string, string>> = {}): Contender {
  return async ({ master, conf, workDir }, { path, vertices }) => {
    const output = mkdtempSync(join(workDir, `${name}-`));
    const request: Request = { peer: name, path, output, partitions: PARTITIONS, rounds: ROUNDS, runs: RUNS };
    await runScript({ script: PEER, args: [JSON.stringify(request)], master, conf: { ...conf, ...properties } });
    const ranks = new Float64Array(vertices);
    for (const part of readdirSync(join(output, 'ranks')).filter((each) => each.startsWith('part-'))) {
      const text = readFileSync(join(output, 'ranks', part), 'utf8');
      for (const [, id, rank] of text.matchAll(/\((\d+),(.*)\)/g)) ranks[Number(id)] = Number(rank);
    }
    return { spans: JSON.parse(readFileSync(join(output, 'spans.json'), 'utf8')), ranks };
  };
}
