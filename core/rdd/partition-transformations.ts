import { checkBoolean, checkCount, checkOptions } from '../arguments.js';
import { describe } from '../keys/describe.js';
import { partitionwise, reductions, shuffles, steps } from '../operators/calls.js';
import { indices, PlanNode } from '../plan/node.js';
import { packFunction } from './pack.js';
import type { RDD } from './rdd.js';
import { RecordTransformations } from './record-transformations.js';
import { sliceStart } from './source-nodes.js';
import type { Kept, PartitionOptions, Records } from './types.js';

/** The transformations that work on whole partitions. */
export abstract class PartitionTransformations<T, P extends string> extends RecordTransformations<T, P> {
  /** What `f` gives for each partition. `f` may be async, and can go through the records once. */
  mapPartitions<K, V, Keeps extends boolean = false>(
    f: (records: IterableIterator<T>) => Records<readonly [K, V]>,
    options?: PartitionOptions<Keeps>,
  ): RDD<[K, V], Kept<Keeps, P>>;
  mapPartitions<U>(f: (records: IterableIterator<T>) => Records<U>): RDD<U>;
  mapPartitions(f: unknown, options?: PartitionOptions): RDD<unknown> {
    return this.partitionwise('mapPartitions', f, [], options);
  }

  /** As `mapPartitions`, with the partition's number first. */
  mapPartitionsWithIndex<K, V, Keeps extends boolean = false>(
    f: (index: number, records: IterableIterator<T>) => Records<readonly [K, V]>,
    options?: PartitionOptions<Keeps>,
  ): RDD<[K, V], Kept<Keeps, P>>;
  mapPartitionsWithIndex<U>(f: (index: number, records: IterableIterator<T>) => Records<U>): RDD<U>;
  mapPartitionsWithIndex(f: unknown, options?: PartitionOptions): RDD<unknown> {
    return this.partitionwise('mapPartitionsWithIndex', f, [], options);
  }

  /** What `f` gives for partition `i` of this RDD and of `other`, which must have as many partitions. */
  zipPartitions<S, K, V, Keeps extends boolean = false>(
    other: RDD<S>,
    f: (records: IterableIterator<T>, others: IterableIterator<S>) => Records<readonly [K, V]>,
    options?: PartitionOptions<Keeps>,
  ): RDD<[K, V], Kept<Keeps, P>>;
  zipPartitions<S, U>(
    other: RDD<S>,
    f: (records: IterableIterator<T>, others: IterableIterator<S>) => Records<U>,
  ): RDD<U>;
  zipPartitions(other: RDD<unknown>, f: unknown, options?: PartitionOptions): RDD<unknown> {
    return this.partitionwise('zipPartitions', f, [this.alongside(other, 'zipPartitions')], options);
  }

  /** Each partition as one array. */
  glom(): RDD<T[]> {
    return this.step('glom', partitionwise('glom', null));
  }

  /** Pairs of the records at equal positions. Both RDDs need as many partitions, and as many records in each. */
  zip<U>(other: RDD<U>): RDD<[T, U]> {
    const inputs = [{ node: this.node }, { node: this.alongside(other, 'zip') }];
    return this.derive(new PlanNode({ label: 'zip', operator: partitionwise('zip', null), inputs }));
  }

  /** `[record, position]` for each record, from 0. The partitions are counted first: persist an RDD that is costly. */
  zipWithIndex(): RDD<[T, number]> {
    const inputs = [
      { node: this.node },
      { node: this.step(undefined, reductions('size', null)).node, gather: 'sizes' },
    ];
    return this.derive(new PlanNode({ label: 'zipWithIndex', operator: partitionwise('zipWithIndex', null), inputs }));
  }

  /** At most `numPartitions`, each made of neighbouring ones, with no shuffle. With `shuffle`, it is `repartition`. */
  coalesce(numPartitions: number, shuffle = false): RDD<T> {
    if (checkBoolean(shuffle, 'shuffle')) return this.repartition(numPartitions);
    const { node } = this;
    const count = Math.min(checkCount(numPartitions, 'numPartitions'), node.numPartitions);
    const partitions = (i: number): number[] => {
      const [start, end] = [i, i + 1].map((slice) => sliceStart(slice, node.numPartitions, count));
      return indices(end - start, start);
    };
    const inputs = [{ node, partitions }];
    return this.derive(
      new PlanNode({ label: 'coalesce', operator: steps('concat', null), inputs, numPartitions: count }),
    );
  }

  /**
   * The records dealt out evenly over `numPartitions`, by a shuffle. The result has no partitioner.
   * With `columns`, rows that are equal in them share a partition, so a write partitioned by them has one file a folder.
   */
  repartition<U>(this: RDD<U>, numPartitions: number, ...columns: (keyof U & string)[]): RDD<U>;
  repartition(numPartitions: number): RDD<T>;
  repartition(numPartitions: number, ...columns: string[]): RDD<unknown> {
    const count = checkCount(numPartitions, 'numPartitions');
    for (const column of columns) {
      if (typeof column !== 'string')
        throw new TypeError(`repartition needs names of columns, but got ${describe(column)}`);
    }
    const operator = columns.length > 0 ? shuffles('byColumns', { count, columns }) : shuffles('roundRobin', count);
    const inputs = [{ node: this.node }];
    return this.derive(
      new PlanNode({ label: 'repartition', operator, inputs, shuffle: true, anyPlacement: true, numPartitions }),
    );
  }

  private alongside(other: unknown, where: string): PlanNode {
    const node = this.nodeOf(other, where);
    if (node.numPartitions === this.node.numPartitions) return node;
    throw new Error(
      `${where} needs equally many partitions, but got ${this.node.numPartitions} and ${node.numPartitions}`,
    );
  }

  private partitionwise(where: string, f: unknown, others: PlanNode[], options: PartitionOptions = {}): RDD<unknown> {
    const { preservesPartitioning } = checkOptions(options, where, ['preservesPartitioning']);
    const partitioner = preservesPartitioning ? this.node.partitioner : undefined;
    const args = { f: packFunction(f, where, true), where, withIndex: where === 'mapPartitionsWithIndex' };
    const node = new PlanNode({
      label: partitioner ? undefined : where,
      operator: partitionwise('mapPartitions', args),
      inputs: [this.node, ...others].map((input) => ({ node: input })),
    });
    if (partitioner === undefined) return this.derive(node);
    const check = partitionwise('checkPlacement', { spec: partitioner.spec, where });
    return this.derive(node).step(where, check, partitioner);
  }
}
