import { checkOptions } from '../arguments.js';
import { partitionwise } from '../operators/calls.js';
import { PlanNode } from '../plan/node.js';
import { packFunction } from './pack.js';
import type { RDD } from './rdd.js';
import { RecordTransformations } from './record-transformations.js';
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
