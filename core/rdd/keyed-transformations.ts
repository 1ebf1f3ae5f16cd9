import { grouping } from '../operators/calls.js';
import { toPartitioner } from '../partitioner/choose.js';
import type { Partitioner } from '../partitioner/partitioner.js';
import { combinedNode, keyedNode, placed } from './keyed-nodes.js';
import { packCombiner, packFunction } from './pack.js';
import { PartitionTransformations } from './partition-transformations.js';
import type { RDD } from './rdd.js';
import type { Combiner, Pair, Placed, Placement } from './types.js';

/**
 * The transformations that bring equal keys together. Each takes a partitioner or a number of partitions last, and
 * needs no shuffle if the RDD is partitioned so already.
 */
export abstract class KeyedTransformations<T, P extends string> extends PartitionTransformations<T, P> {
  /** The same pairs, each in the partition that `by` gives its key. If they are there already, this very RDD. */
  partitionBy<E extends Pair, By extends Partitioner | number>(this: RDD<E>, by: By): RDD<[E[0], E[1]], Placed<By>> {
    const node = placed(this.node, toPartitioner(by, 'partitionBy'), { label: 'partitionBy' });
    return node === this.node ? (this as never) : this.derive(node);
  }

  /** One result for each key: `create` starts it from a value, `add` adds a value, and `merge` joins two results. */
  combineByKey<E extends Pair, C, By extends Placement = undefined>(
    this: RDD<E>,
    create: (value: E[1]) => C,
    add: (result: C, value: E[1]) => NoInfer<C>,
    merge: Combiner<NoInfer<C>>,
    by?: By,
  ): RDD<[E[0], C], Placed<By, P>> {
    const where = 'combineByKey';
    const combining = { create: packFunction(create, where), merge: packFunction(add, where) };
    return this.derive(
      combinedNode(where, this.node, this.placement(by, where), combining, packCombiner(merge, where)),
    );
  }

  /** The values of each key merged into one. They are merged before the shuffle too, so little has to move. */
  reduceByKey<E extends Pair, By extends Placement = undefined>(
    this: RDD<E>,
    merge: Combiner<E[1]>,
    by?: By,
  ): RDD<[E[0], E[1]], Placed<By, P>> {
    const where = 'reduceByKey';
    const combining = { merge: packCombiner(merge, where) };
    return this.derive(combinedNode(where, this.node, this.placement(by, where), combining));
  }

  /** The values of each key as an array, in the order in which this RDD has them. */
  groupByKey<E extends Pair, By extends Placement = undefined>(
    this: RDD<E>,
    by?: By,
  ): RDD<[E[0], E[1][]], Placed<By, P>> {
    return this.derive(keyedNode('groupByKey', grouping('group', null), [this.node], this.placement(by, 'groupByKey')));
  }
}
