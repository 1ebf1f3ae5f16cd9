import { checkInteger } from '../arguments.js';
import { printable } from '../display/printable.js';
import type { PlanNode } from '../plan/node.js';
import { jobOf } from './actions.js';
import { Saving } from './saving.js';
import type { ActionOptions } from './types.js';

/**
 * A lazy, partitioned collection of `T`. `P` names its partitioner, such as `'hash(8)'`; plain `string` means that
 * the types know of none. Transformations only build a plan, and actions run it.
 */
export class RDD<out T, out P extends string = string> extends Saving<T, P> {
  /** Prints the first `count` records as a table. Like `take`, it computes only the partitions that it needs. */
  async show(count = 20, options?: ActionOptions): Promise<void> {
    const records = await this.head(checkInteger(count, 'The count of show', 1) + 1, jobOf('show', options));
    const { recordsText } = await import('../display/rows.js');
    console.log(await recordsText(records, count, this.columnNames()));
  }

  /** @internal The properties of every record, where they are known without reading any. */
  columnNames(): string[] | undefined {
    return undefined;
  }

  /** @internal */
  derive<U, Q extends string>(node: PlanNode): RDD<U, Q> {
    return new RDD(this.scheduler, node);
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    const { label, numPartitions, partitioner, keep } = this.node;
    const facts = [`partitions: ${numPartitions}`, `partitioner: ${partitioner?.name ?? 'none'}`];
    return printable(`RDD ${label} { ${[...facts, ...(keep ? [`${keep}ed`] : [])].join(', ')} }`);
  }
}

/** An RDD of `[key, value]` pairs. */
export type PairRDD<K, V, P extends string = string> = RDD<[K, V], P>;
