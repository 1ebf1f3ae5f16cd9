// Each action, source and refusal in the three languages.
import * as N from 'fp-ts/lib/number.js';
import type { Context, RDD } from 'shuffless';
import type { Pairs } from './spark.js';

export interface Scope {
  sc: Context;
  a: Pairs;
  /** 0 to `count - 1`. */
  numbers: (count: number, slices: number) => RDD<number>;
}

export type Spellings = [ours: (scope: Scope) => unknown, python: string, scala?: string];

const add = (x: number, y: number) => x + y;

async function accumulated({ sc, numbers }: Scope, action: 'foreach' | 'foreachPartition') {
  const total = sc.accumulator(N.MonoidSum);
  if (action === 'foreach') await numbers(10, 3).foreach((x) => total.add(x));
  else await numbers(10, 3).foreachPartition((xs) => total.add([...xs].length ** 2));
  return total.value;
}

async function iterated({ a }: Scope) {
  const records = [];
  for await (const record of a.toLocalIterator()) records.push(record);
  return records;
}

function broadcast({ sc, numbers }: Scope) {
  const table = sc.broadcast([5, 7]);
  return numbers(4, 2)
    .map((x) => table.value[x % 2])
    .collect();
}

/** The three give equal values. */
// biome-ignore format: a table
export const actions: Record<string, Spellings> = {
  collect: [({ a }) => a.collect(), 'a.collect()'],
  collectAsMap: [({ a }) => a.collectAsMap(), 'a.collectAsMap()'],
  count: [({ a }) => a.count(), 'a.count()'],
  countByKey: [({ a }) => a.countByKey(), 'a.countByKey()'],
  countByValue: [({ a }) => a.values().countByValue(), 'a.values().countByValue()', 'a.values.countByValue()'],
  first: [({ numbers }) => numbers(2, 5).first(), 'numbers(2, 5).first()'],
  take: [({ a }) => a.take(6), 'a.take(6)'],
  'take of too many': [({ a }) => a.take(99), 'a.take(99)'],
  'take of none': [({ a }) => a.take(0), 'a.take(0)'],
  takeOrdered: [({ a }) => a.takeOrdered(5), 'a.takeOrdered(5)'],
  top: [({ a }) => a.top(3), 'a.top(3)'],
  'top by a key': [({ a }) => a.top(3, ([, v]) => v), 'a.top(3, lambda p: p[1])', 'a.top(3)(Ordering.by(_._2))'],
  min: [({ a }) => a.min(), 'a.min()'],
  max: [({ a }) => a.max(), 'a.max()'],
  isEmpty: [({ numbers }) => Promise.all([numbers(0, 3).isEmpty(), numbers(1, 3).isEmpty()]),
    '(numbers(0, 3).isEmpty(), numbers(1, 3).isEmpty())'],
  lookup: [({ a }) => a.lookup('a'), 'a.lookup("a")'],
  'lookup under a partitioner': [({ a }) => a.partitionBy(4).lookup('c'),
    'a.partitionBy(4, ord).lookup("c")', 'a.partitionBy(hash(4)).lookup("c")'],
  'lookup of an absent key': [({ a }) => a.lookup('q'), 'a.lookup("q")'],
  reduce: [({ numbers }) => numbers(4, 6).reduce(add), 'numbers(4, 6).reduce(add)', 'numbers(4, 6).reduce(_ + _)'],
  'fold, with the zero once a partition and once more': [({ numbers }) => numbers(4, 6).fold(100, add),
    'numbers(4, 6).fold(100, add)', 'numbers(4, 6).fold(100)(_ + _)'],
  aggregate: [({ a }) => a.aggregate(1000, (s, [, v]) => s + v, add),
    'a.aggregate(1000, lambda s, p: s + p[1], add)', 'a.aggregate(1000)(_ + _._2, _ + _)'],
  treeAggregate: [({ numbers }) => numbers(20, 9).treeAggregate(0, (s, x) => s + x * x, add),
    'numbers(20, 9).treeAggregate(0, lambda s, x: s + x * x, add)',
    'numbers(20, 9).treeAggregate(0)((s, x) => s + x * x, _ + _)'],
  sum: [({ numbers }) => Promise.all([numbers(10, 3).sum(), numbers(0, 2).sum()]),
    '(numbers(10, 3).sum(), numbers(0, 2).sum())'],
  'foreach and accumulators': [(scope) => accumulated(scope, 'foreach'),
    '(lambda t: (numbers(10, 3).foreach(lambda x: t.add(x)), t.value)[1])(sc.accumulator(0))',
    '{ val t = sc.longAccumulator; numbers(10, 3).foreach(t.add(_)); t.value }'],
  foreachPartition: [(scope) => accumulated(scope, 'foreachPartition'),
    '(lambda t: (numbers(10, 3).foreachPartition(lambda xs: t.add(len(list(xs)) ** 2)), t.value)[1])(sc.accumulator(0))',
    '{ val t = sc.longAccumulator; numbers(10, 3).foreachPartition { xs => val n = xs.size; t.add(n * n) }; t.value }'],
  toLocalIterator: [iterated, 'a.toLocalIterator()', 'a.toLocalIterator'],
  broadcast: [broadcast, '(lambda t: numbers(4, 2).map(lambda x: t.value[x % 2]).collect())(sc.broadcast([5, 7]))',
    '{ val t = sc.broadcast(Seq(5, 7)); numbers(4, 2).map(x => t.value(x % 2)).collect() }'],
  range: [({ sc }) => sc.range(-3, 8, 4).glom().collect(), 'sc.range(-3, 8, 1, 4).glom().collect()'],
};

/** The three give these values, in the order ours, PySpark's, Scala's. */
// biome-ignore format: a table
export const unequalActions: Record<string, [values: unknown[], ...Spellings]> = {
  'slices of a list': [[[2, 3, 2, 3], [2, 2, 2, 4], [2, 3, 2, 3]],
    ({ sc }) => sc.parallelize(Array(10).fill(0), 4).glom().map((xs) => xs.length).collect(),
    'sc.parallelize([0] * 10, 4).glom().map(len).collect()',
    'sc.parallelize(Seq.fill(10)(0), 4).glom().map(_.length).collect()'],
  'the mean of nothing': [['NaN', 0, 0], async ({ numbers }) => (await numbers(0, 2).stats()).mean,
    'numbers(0, 2).stats().mean()', 'numbers(0, 2).stats().mean'],
  'how often treeAggregate uses its zero': [[4, 3, 7], ({ numbers }) => numbers(0, 3).treeAggregate(1, add, add),
    'numbers(0, 3).treeAggregate(1, add, add)', 'numbers(0, 3).treeAggregate(1)(_ + _, _ + _)'],
  'the number of keys among two NaNs': [[1, 2, 1],
    ({ numbers }) => numbers(2, 2).map(() => [Number.NaN, 1]).reduceByKey(add).count(),
    'numbers(2, 2).map(lambda x: (float("nan"), 1)).reduceByKey(add).count()',
    'numbers(2, 2).map(_ => (Double.NaN, 1)).reduceByKey(_ + _).count()'],
};

/** The three fail, each with a message that matches. */
// biome-ignore format: a table
export const refusals: Record<string, [message: RegExp, ...Spellings]> = {
  'first of nothing': [/empty/i, ({ numbers }) => numbers(0, 2).first(), 'numbers(0, 2).first()'],
  'max of nothing': [/empty/i, ({ numbers }) => numbers(0, 2).max(), 'numbers(0, 2).max()'],
  'reduce of nothing': [/empty/i, ({ numbers }) => numbers(0, 2).reduce(add),
    'numbers(0, 2).reduce(add)', 'numbers(0, 2).reduce(_ + _)'],
  'zip of unequal numbers of partitions': [/(numbers? of|many) partitions/,
    ({ numbers }) => numbers(6, 2).zip(numbers(6, 3)).collect(), 'numbers(6, 2).zip(numbers(6, 3)).collect()'],
  'coalesce to none': [/numPartitions must|must be positive/, ({ a }) => a.coalesce(0), 'a.coalesce(0)'],
};
