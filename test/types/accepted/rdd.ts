import * as N from 'fp-ts/lib/number.js';
import type { Option } from 'fp-ts/lib/Option.js';
import { type Alike, createContext, hashPartitioner, type PairRDD, type RDD } from 'shuffless';
import { is } from './is.js';

const sc = createContext();
const plain = sc.parallelize([['a', 1]]);
const eight = plain.partitionBy(hashPartitioner(8));
const names = eight.mapValues(String);
type Eight<V> = PairRDD<string, V, 'hash(8)'>;

is<PairRDD<string, number>>()(plain);
is<Eight<number>>()(eight);
is<PairRDD<string, number, 'users'>>()(plain.partitionBy(hashPartitioner(sc.defaultParallelism, 'users')));
export const forgotten: PairRDD<string, number> = eight;

is<Eight<number>>()(eight.filter(([, value]) => value > 0));
is<Eight<number>>()(eight.flatMapValues((value) => [value]));
is<Eight<number>>()(eight.mapPartitions((pairs) => pairs, { preservesPartitioning: true }));
is<Eight<number>>()(eight.mapPartitionsWithIndex((_, pairs) => pairs, { preservesPartitioning: true }));
is<Eight<number>>()(eight.distinct());
is<Eight<number>>()(eight.union(eight, eight));
is<Eight<number>>()(eight.sample(false, 0.5));
is<Eight<number>>()(eight.sampleByKey(false, { a: 0.5 }));
is<Eight<number>[]>()(eight.randomSplit([1, 1]));
is<Eight<number>>()(eight.subtractByKey(plain));
is<Eight<number>>()(eight.checkpoint());

is<Eight<number>>()(plain.reduceByKey(N.SemigroupSum, 8));
is<Eight<number>>()(eight.foldByKey(N.MonoidSum));
is<Eight<number>>()(plain.foldByKey(0, (a, b) => a + b, 8));
is<Eight<string>>()(
  eight.aggregateByKey(
    '',
    (text, value) => text + value,
    (a, b) => a + b,
  ),
);
is<Eight<number[]>>()(sc.range(0, 3).groupBy(String, 8));

is<Eight<[number, string]>>()(eight.narrowJoin(names));
is<Eight<[number, number]>>()(eight.broadcastJoin(plain));
is<Eight<[number, Option<number>]>>()(eight.broadcastLeftOuterJoin(plain));
is<Eight<[number, Option<string>]>>()(eight.leftOuterJoin(names));
is<Eight<[Option<number>, Option<number>]>>()(plain.fullOuterJoin(plain, 8));
is<Eight<[number[], string[], number[]]>>()(eight.groupWith(names, eight));
is<Eight<[number[], string[]]>>()(plain.groupWith(names, 8));

is<RDD<[string, number] | number>>()(eight.union(sc.range(0, 3)));
is<PairRDD<string, number>>()(eight.subtract(plain));
is<PairRDD<string, number>>()(eight.intersection(plain));
is<PairRDD<string, number>>()(eight.keys().zipWithIndex());
is<PairRDD<string, number>>()(eight.keys().cartesian(eight.values()));
is<PairRDD<string, number>>()(eight.repartition(8));

is<number[]>()(await eight.lookup('a'));
is<Map<string, number>>()(await eight.countByKey());
is<number>()(await eight.values().fold(0, (a, b) => a + b));
for await (const pair of eight) is<[string, number]>()(pair);

function meet<K, V, W, P extends string, Q extends string>(
  left: PairRDD<K, V, P>,
  right: PairRDD<K, W, Q> & Alike<P, Q>,
) {
  return [left.narrowJoin(right), left.narrowLeftOuterJoin(right), left.narrowCogroup(right)] as const;
}
is<Eight<[number, string]>>()(meet(eight, names)[0]);
