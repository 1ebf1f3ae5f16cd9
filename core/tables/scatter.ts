import { type Column, pickRows, type Values, valuesOf } from '../block/column.js';
import { groupRows } from './counting-sort.js';

export type Deliver = (bucket: number, batch: Column) => void;

/** Cuts a batch into one for each bucket that has rows. `buckets` has an entry for each row. */
export function scatter(batch: Column, buckets: Int32Array, bucketCount: number, deliver: Deliver): void {
  const { offsets, rows } = groupRows(buckets, bucketCount);
  for (let bucket = 0; bucket < bucketCount; bucket++) {
    if (offsets[bucket] === offsets[bucket + 1]) continue;
    deliver(bucket, pickRows(batch, rows.subarray(offsets[bucket], offsets[bucket + 1])));
  }
}

/** The keys of a tuple column of pairs. */
export function keysOf(pairs: Column): Values {
  if (pairs.kind !== 'tuple') throw new TypeError('Expected a batch of pairs');
  return valuesOf(pairs.items[0]);
}
