// Each transformation in the three languages.
import { customPartitioner, type RDD, rangePartitioner } from 'shuffless';
import type { Pairs } from './spark.js';

/** What must agree: each partition's rows, the rows in order, or the rows in any order. */
export type Agreement = 'partitions' | 'order' | 'rows';
type Pipeline = (a: Pairs, b: Pairs) => RDD<unknown> | Promise<RDD<unknown>>;
/** `python` is null where PySpark lacks the operation. Without `scala`, the Python text is Scala as well. */
type Case = [agreement: Agreement, ours: Pipeline, python: string | null, scala?: string];

const add = (x: number, y: number) => x + y;
const byLetter = customPartitioner({
  name: 'letter',
  numPartitions: 3,
  getPartition: (key: string) => key.charCodeAt(0) % 3,
});
const BY_LETTER = '3, lambda k: ord(k) % 3';
const keeps = { preservesPartitioning: true } as const;

// biome-ignore format: a table
export const transformations: Record<string, Case> = {
  map: ['partitions', (a) => a.map(([k, v]) => [v, k]), 'a.map(lambda p: p[::-1])', 'a.map(_.swap)'],
  flatMap: ['partitions', (a) => a.flatMap((p) => Array(p[1] % 3).fill(p)),
    'a.flatMap(lambda p: [p] * (p[1] % 3))', 'a.flatMap(p => Seq.fill(p._2 % 3)(p))'],
  filter: ['partitions', (a) => a.filter(([, v]) => v > 4), 'a.filter(lambda p: p[1] > 4)', 'a.filter(_._2 > 4)'],
  keyBy: ['partitions', (a) => a.keyBy(([, v]) => v % 2), 'a.keyBy(lambda p: p[1] % 2)', 'a.keyBy(_._2 % 2)'],
  keys: ['partitions', (a) => a.keys(), 'a.keys()', 'a.keys'],
  values: ['partitions', (a) => a.values(), 'a.values()', 'a.values'],
  mapValues: ['partitions', (a) => a.mapValues((v) => -v), 'a.mapValues(lambda v: -v)', 'a.mapValues(-_)'],
  flatMapValues: ['partitions', (a) => a.flatMapValues((v) => Array(v % 3).keys()),
    'a.flatMapValues(lambda v: range(v % 3))', 'a.flatMapValues(v => 0 until v % 3)'],
  mapPartitions: ['partitions', (a) => a.mapPartitions((ps) => [...ps].reverse()),
    'a.mapPartitions(lambda ps: list(ps)[::-1])', 'a.mapPartitions(_.toSeq.reverseIterator)'],
  'mapPartitions, preserving': ['partitions', (a) => a.mapPartitions((ps) => ps, keeps),
    'a.mapPartitions(lambda ps: ps, True)', 'a.mapPartitions(ps => ps, true)'],
  mapPartitionsWithIndex: ['partitions', (a) => a.mapPartitionsWithIndex((i, ps) => [[i, [...ps].length]]),
    'a.mapPartitionsWithIndex(lambda i, ps: [(i, len(list(ps)))])',
    'a.mapPartitionsWithIndex((i, ps) => Iterator((i, ps.size)))'],
  'mapPartitionsWithIndex, preserving': ['partitions', (a) => a.mapPartitionsWithIndex((_, ps) => ps, keeps),
    'a.mapPartitionsWithIndex(lambda i, ps: ps, True)', 'a.mapPartitionsWithIndex((_, ps) => ps, true)'],
  zipPartitions: ['partitions', (a) => a.zipPartitions(a.keys(), (ps, ks) => [...ps, ...ks]),
    null, 'a.zipPartitions(a.keys)((ps, ks) => ps ++ ks: Iterator[Any])'],
  'zipPartitions, preserving': ['partitions', (a) => a.zipPartitions(a.keys(), (ps) => ps, keeps),
    null, 'a.zipPartitions(a.keys, true)((ps, _) => ps)'],
  glom: ['partitions', (a) => a.glom(), 'a.glom()'],
  zip: ['partitions', (a) => a.zip(a.keys()), 'a.zip(a.keys())', 'a.zip(a.keys)'],
  zipWithIndex: ['partitions', (a) => a.zipWithIndex(), 'a.zipWithIndex()'],
  coalesce: ['partitions', (a) => a.coalesce(2), 'a.coalesce(2)'],
  'coalesce to more': ['partitions', (a) => a.coalesce(9), 'a.coalesce(9)'],
  'coalesce with a shuffle': ['rows', (a) => a.coalesce(5, true), 'a.coalesce(5, True)', 'a.coalesce(5, true)'],
  repartition: ['rows', (a) => a.repartition(4), 'a.repartition(4)'],
  persist: ['partitions', (a) => a.mapValues((v) => v).persist(),
    'a.mapValues(lambda v: v).persist()', 'a.mapValues(v => v).persist()'],
  unpersist: ['partitions', (a) => a.mapValues((v) => v).persist().unpersist(),
    'a.mapValues(lambda v: v).persist().unpersist()', 'a.mapValues(v => v).persist().unpersist()'],
  checkpoint: ['partitions', (a) => a.mapValues((v) => v).checkpoint(),
    '(r := a.mapValues(lambda v: v), r.localCheckpoint())[0]', 'a.mapValues(v => v).localCheckpoint()'],

  partitionBy: ['rows', (a) => a.partitionBy(4), 'a.partitionBy(4)', 'a.partitionBy(hash(4))'],
  'partitionBy, custom': ['partitions', (a) => a.partitionBy(byLetter),
    `a.partitionBy(${BY_LETTER})`, 'a.partitionBy(ByLetter)'],
  reduceByKey: ['rows', (a) => a.reduceByKey(add), 'a.reduceByKey(add)', 'a.reduceByKey(_ + _)'],
  'reduceByKey, count': ['rows', (a) => a.reduceByKey(add, 2), 'a.reduceByKey(add, 2)', 'a.reduceByKey(_ + _, 2)'],
  'reduceByKey after custom': ['rows', (a) => a.partitionBy(byLetter).reduceByKey(add),
    `a.partitionBy(${BY_LETTER}).reduceByKey(add)`, 'a.partitionBy(ByLetter).reduceByKey(_ + _)'],
  foldByKey: ['rows', (a) => a.foldByKey(100, add), 'a.foldByKey(100, add)', 'a.foldByKey(100)(_ + _)'],
  aggregateByKey: ['rows', (a) => a.aggregateByKey('<', (s, v) => s + v, (s, t) => s + t),
    'a.aggregateByKey("<", lambda s, v: s + str(v), add)', 'a.aggregateByKey("<")(_ + _, _ + _)'],
  combineByKey: ['rows', (a) => a.combineByKey((v) => v * v, (c, v) => c + v * v, add),
    'a.combineByKey(lambda v: v * v, lambda c, v: c + v * v, add)',
    'a.combineByKey[Int]((v: Int) => v * v, (c: Int, v: Int) => c + v * v, (c: Int, d: Int) => c + d)'],
  groupByKey: ['rows', (a) => a.groupByKey(), 'a.groupByKey()'],
  groupBy: ['rows', (a) => a.groupBy(([k]) => k < 'c').mapValues((ps) => ps.length),
    'a.groupBy(lambda p: p[0] < "c").mapValues(len)', 'a.groupBy(_._1 < "c").mapValues(_.size)'],
  'groupBy after custom': ['rows', (a) => a.partitionBy(byLetter).groupBy(([k]) => k),
    `a.partitionBy(${BY_LETTER}).groupBy(lambda p: p[0])`, 'a.partitionBy(ByLetter).groupBy(_._1)'],

  join: ['rows', (a, b) => a.join(b), 'a.join(b)'],
  'join, count': ['rows', (a, b) => a.join(b, 2), 'a.join(b, 2)'],
  leftOuterJoin: ['rows', (a, b) => a.leftOuterJoin(b), 'a.leftOuterJoin(b)'],
  rightOuterJoin: ['rows', (a, b) => a.rightOuterJoin(b), 'a.rightOuterJoin(b)'],
  fullOuterJoin: ['rows', (a, b) => a.fullOuterJoin(b), 'a.fullOuterJoin(b)'],
  cogroup: ['rows', (a, b) => a.cogroup(b), 'a.cogroup(b)'],
  groupWith: ['rows', (a, b) => a.groupWith(b, a), 'a.groupWith(b, a)'],
  narrowJoin: ['rows', (a, b) => a.partitionBy(2).narrowJoin(b.partitionBy(2)), 'a.join(b, 2)'],
  narrowLeftOuterJoin: ['rows', (a, b) => a.partitionBy(2).narrowLeftOuterJoin(b.partitionBy(2)),
    'a.leftOuterJoin(b, 2)'],
  narrowCogroup: ['rows', (a, b) => a.partitionBy(2).narrowCogroup(b.partitionBy(2)), 'a.cogroup(b, 2)'],

  distinct: ['rows', (a) => a.distinct(), 'a.distinct()'],
  'distinct, count': ['rows', (a) => a.distinct(2), 'a.distinct(2)'],
  union: ['partitions', (a, b) => a.union(b), 'a.union(b)'],
  intersection: ['rows', (a, b) => a.intersection(b), 'a.intersection(b)'],
  subtract: ['rows', (a, b) => a.subtract(b), 'a.subtract(b)'],
  subtractByKey: ['rows', (a, b) => a.subtractByKey(b), 'a.subtractByKey(b)'],
  cartesian: ['partitions', (a, b) => a.cartesian(b), 'a.cartesian(b)'],

  sample: ['partitions', (a) => a.sample(false, 1, 7), 'a.sample(False, 1.0, 7)', 'a.sample(false, 1, 7)'],
  sampleByKey: ['partitions', (a) => a.filter(([k]) => k < 'c').sampleByKey(false, { a: 1, b: 0 }, 7),
    'a.filter(lambda p: p[0] < "c").sampleByKey(False, {"a": 1, "b": 0}, 7)',
    'a.filter(_._1 < "c").sampleByKey(false, Map("a" -> 1.0, "b" -> 0.0), 7)'],
  randomSplit: ['partitions', (a) => a.randomSplit([0, 1], 7)[1],
    'a.randomSplit([0, 1], 7)[1]', 'a.randomSplit(Array(0.0, 1.0), 7)(1)'],

  sortBy: ['order', (a) => a.sortBy(([, v]) => -v), 'a.sortBy(lambda p: -p[1])', 'a.sortBy(-_._2)'],
  sortByKey: ['order', (a) => a.sortByKey(), 'a.sortByKey()'],
  'sortByKey, descending': ['order', (a) => a.sortByKey(false, 2), 'a.sortByKey(False, 2)', 'a.sortByKey(false, 2)'],
  'sortByKey, one key': ['order', (a) => a.filter(([k]) => k === 'a').sortByKey(true, 4),
    'a.filter(lambda p: p[0] == "a").sortByKey(True, 4)', 'a.filter(_._1 == "a").sortByKey(true, 4)'],
  repartitionAndSortWithinPartitions: ['partitions', (a) => a.repartitionAndSortWithinPartitions(byLetter),
    `a.repartitionAndSortWithinPartitions(${BY_LETTER})`, 'a.repartitionAndSortWithinPartitions(ByLetter)'],
  filterByRange: ['partitions', (a) => a.filterByRange('b', 'e'), null, 'a.filterByRange("b", "e")'],
  'filterByRange after a sort': ['order', (a) => a.sortByKey(true, 3).filterByRange('f', 'g'),
    null, 'a.sortByKey(true, 3).filterByRange("f", "g")'],
  rangePartitioner: ['rows', async (a) => a.partitionBy(await rangePartitioner(a, 3)),
    null, 'a.partitionBy(new RangePartitioner(3, a))'],
};
