// The speed of everyday jobs.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import seedrandom from 'seedrandom';
import { type Context, createContext, hashPartitioner, pageRank, type RDD, readGraph } from 'shuffless';
import { edgeFile, randomEdges, textFile } from './harness/inputs.js';
import { readOptions } from './harness/options.js';
import { checkRanks, plainPageRank, ranksById } from './harness/plain-page-rank.js';
import { figure, printTable, type Row } from './harness/table.js';
import { time } from './harness/timing.js';

async function pageRankRounds(sc: Context, scale: number): Promise<Row[]> {
  const [vertices, edges, rounds] = [Math.ceil(250_000 * scale), Math.ceil(4e6 * scale), 10];
  const graph = await readGraph(sc, edgeFile(vertices, edges));
  const expected = plainPageRank(() => randomEdges('graph', vertices, edges), vertices, rounds);
  return [
    await time({
      name: `${rounds} PageRank rounds, ${figure(edges)} edges`,
      items: rounds * edges,
      run: () => pageRank(graph, { iterations: rounds }),
      check: async ({ ranks }) => checkRanks(await ranksById(ranks, vertices), expected),
    }),
  ];
}

async function joins(sc: Context, scale: number): Promise<Row[]> {
  const keys = Math.ceil(2e6 * scale);
  const by = hashPartitioner(8);
  const side = (factor: number): RDD<[number, number]> => sc.range(0, keys, 8).map((key) => [key, factor * key]);
  const timeJoin = (name: string, shuffles: number, sides: RDD<[number, number]>[]): Promise<Row> => {
    const [left, right] = sides.map((each) => each.persist());
    return time({
      name: `${name} join, 2 x ${figure(keys)} pairs`,
      items: 2 * keys,
      async run(): Promise<number[]> {
        await Promise.all([left.count(), right.count()]);
        const before = sc.metrics().shuffles;
        const matches = left.join(right, by).filter(([key, [a, b]]) => a === 2 * key && b === 3 * key);
        return [await matches.count(), sc.metrics().shuffles - before];
      },
      check: (answer) => assert.deepEqual(answer, [keys, shuffles]),
    });
  };
  return [
    await timeJoin('co-partitioned', 0, [side(2).partitionBy(by), side(3).partitionBy(by)]),
    await timeJoin('shuffled', 2, [side(2), side(3)]),
  ];
}

async function wordCount(sc: Context, scale: number): Promise<Row[]> {
  const path = textFile(Math.ceil(500_000 * scale));
  const words = readFileSync(path, 'utf8').trim().split(/\s/);
  const expected = new Map<string, number>();
  for (const word of words) expected.set(word, (expected.get(word) ?? 0) + 1);
  return [
    await time({
      name: `word count, ${figure(words.length)} words`,
      items: words.length,
      run: () =>
        sc
          .textFile(path)
          .flatMap((line) => line.split(' '))
          .map((word) => [word, 1])
          .reduceByKey((a, b) => a + b)
          .collectAsMap(),
      check: (counts) => assert.deepEqual(counts, expected),
    }),
  ];
}

/** Against `Array.prototype.sort`, which also gives the right answer. */
async function timeSort<K>(sc: Context, kind: string, keys: K[]): Promise<Row[]> {
  const pairs = keys.map((key, i): [K, number] => [key, i]);
  const plainSort = (): [K, number][] => pairs.toSorted((a, b) => (a[0] < b[0] ? -1 : a[0] > b[0] ? 1 : 0));
  const expected = plainSort().map(([, i]) => i);
  const check = (order: number[]): void => assert.deepEqual(order, expected);
  const [rdd, items] = [sc.parallelize(pairs), pairs.length];
  return [
    await time({
      name: `sortByKey, ${figure(items)} ${kind}`,
      items,
      check,
      run: () => rdd.sortByKey().values().collect(),
    }),
    await time({ name: '  as a plain array', items, check, run: () => plainSort().map(([, i]) => i) }),
  ];
}

async function sorts(sc: Context, scale: number): Promise<Row[]> {
  const random = seedrandom.xor128('sort');
  const numbers = Array.from({ length: Math.ceil(1e6 * scale) }, () => random.double());
  const strings = numbers.map((number) => number.toString(36).slice(2));
  return [...(await timeSort(sc, 'numbers', numbers)), ...(await timeSort(sc, 'strings', strings))];
}

const { chosen, scale, threads } = readOptions({
  pagerank: pageRankRounds,
  join: joins,
  words: wordCount,
  sort: sorts,
});
const rows: Row[] = [];
for (const benchmark of chosen) {
  await using sc = createContext({ threads });
  rows.push(...(await benchmark(sc, scale)));
}
printTable('Everyday jobs', rows);
