// The jobs whose peak memory is measured. Each runs in a process of its own.
import { type ContextOptions, createContext, graphFromEdges, hashPartitioner, pageRank } from 'shuffless';
import { randomEdges } from '../harness/inputs.js';
import { ranksById } from '../harness/plain-page-rank.js';

export interface Outcome<Answer> {
  readonly answer: Answer;
  readonly spilledBytes: number;
}

/** Every key below `keys` has a 1, and every tenth has a second. The answer counts the keys, and those that are wrong. */
export async function distinctKeys(options: ContextOptions, keys: number): Promise<Outcome<number[]>> {
  await using sc = createContext(options);
  const answer = await sc
    .range(0, keys + Math.ceil(keys / 10))
    .map((i) => [i < keys ? i : 10 * (i - keys), 1])
    .reduceByKey((a, b) => a + b)
    .map(([key, sum]): number[] => [1, sum === (key % 10 === 0 ? 2 : 1) ? 0 : 1])
    .reduce((a, b) => [a[0] + b[0], a[1] + b[1]]);
  return { answer, spilledBytes: sc.metrics().spilledBytes };
}

export interface GraphSize {
  readonly vertices: number;
  readonly parts: number;
  readonly edgesAPart: number;
  readonly rounds: number;
}

export async function largeGraph(options: ContextOptions, size: GraphSize): Promise<Outcome<Float64Array>> {
  await using sc = createContext(options);
  const { vertices, parts, edgesAPart, rounds } = size;
  const edges = sc.range(0, parts, parts).flatMap((part) => randomEdges(`part ${part}`, vertices, edgesAPart));
  const { ranks } = await pageRank(await graphFromEdges(edges), { iterations: rounds });
  return { answer: await ranksById(ranks, vertices), spilledBytes: sc.metrics().spilledBytes };
}

/**
 * Each round moves every value to the next key, is persisted and counted, and is never unpersisted.
 * The answer counts the keys that end with the right value.
 */
export async function shuffleLoop(options: ContextOptions, keys: number, rounds: number): Promise<Outcome<number>> {
  await using sc = createContext(options);
  const by = hashPartitioner(4);
  let pairs = sc.range(0, keys, 4).map((key) => [key, key]);
  for (let round = 0; round < rounds; round++) {
    pairs = pairs
      .map(([key, value]) => [(key + 1) % keys, value])
      .reduceByKey((a, b) => a + b, by)
      .persist();
    await pairs.count();
  }
  const answer = await pairs.filter(([key, value]) => key === (value + rounds) % keys).count();
  return { answer, spilledBytes: sc.metrics().spilledBytes };
}
