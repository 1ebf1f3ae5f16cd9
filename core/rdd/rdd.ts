import type { PlanNode } from '../plan/node.js';
import { Saving } from './saving.js';

/**
 * A lazy, partitioned collection of `T`. `P` names its partitioner, such as `'hash(8)'`; plain `string` means that
 * the types know of none. Transformations only build a plan, and actions run it.
 */
export class RDD<out T, out P extends string = string> extends Saving<T, P> {
  /** @internal */
  derive<U, Q extends string>(node: PlanNode): RDD<U, Q> {
    return new RDD(this.scheduler, node);
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    const { label, numPartitions, partitioner, keep } = this.node;
    const facts = [`partitions: ${numPartitions}`, `partitioner: ${partitioner?.name ?? 'none'}`];
    return `RDD ${label} { ${[...facts, ...(keep ? [`${keep}ed`] : [])].join(', ')} }`;
  }
}

/** An RDD of `[key, value]` pairs. */
export type PairRDD<K, V, P extends string = string> = RDD<[K, V], P>;
