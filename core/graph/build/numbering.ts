// The operators that give each vertex its row: splits ask the partitions that own their ids, and are answered.
import {
  type Column,
  pickValues,
  sliceValues,
  tupleColumn,
  type Values,
  valuesColumn,
  valuesOf,
} from '../../block/column.js';
import { BATCH_RECORDS } from '../../fuse/buffer.js';
import { runOf, type Stream, single } from '../../fuse/stream.js';
import { bucketOf, hashKey } from '../../keys/hash.js';
import { compareKeys } from '../../keys/order.js';
import type { Call } from '../../plan/operator.js';
import { groupRows } from '../../tables/counting-sort.js';
import { KeyIndex } from '../../tables/key-index.js';
import { scatter } from '../../tables/scatter.js';
import { checkWeightTotal } from '../limits.js';
import { roundingError } from '../wide-sum.js';

/** The rows that one partition gave to some of a split's codes. */
export interface Answer {
  readonly split: number;
  readonly partition: number;
  readonly codes: Int32Array;
  readonly rows: Int32Array;
}

/** By row. */
export interface Degrees {
  readonly inDegrees: Uint32Array;
  readonly outDegrees: Uint32Array;
  readonly outWeights: Float64Array;
}

export interface PartitionSummary {
  readonly vertices: number;
  readonly inEdges: number;
}

/** The batches of a stored input that are of one kind; the steps of building keep several in one partition. */
export function* batchesOf(stored: Stream, wanted: (batch: Column) => boolean): Generator<Column> {
  for (const { batch } of stored) if (wanted(batch)) yield batch;
}

export function hasField(name: string): (batch: Column) => boolean {
  return (batch) => batch.kind === 'record' && batch.names.includes(name);
}

const itemsOf = (batch: Column): Values[] => (batch.kind === 'tuple' ? batch.items.map((item) => valuesOf(item)) : []);

/** Sends a split's vertices to their partitions, as tuples of split, code, and what the split wrote. */
export function ask(
  { count, asStrings }: { count: number; asStrings: boolean },
  { inputs, partition, task }: Call,
): Stream {
  let next = 0;
  for (const batch of batchesOf(inputs[0], ({ kind }) => kind === 'tuple')) {
    const [written, ...degrees] = itemsOf(batch);
    const ids = asStrings ? Array.from(written as unknown[], String) : written;
    const [codes, buckets] = [new Int32Array(ids.length), new Int32Array(ids.length)];
    for (let i = 0; i < ids.length; i++) {
      codes[i] = next++;
      buckets[i] = bucketOf(hashKey(ids[i]), count);
    }
    const columns = [new Int32Array(ids.length).fill(partition), codes, ids, ...degrees].map(valuesColumn);
    scatter(tupleColumn(...columns), buckets, count, (owner, rows) => task.send(owner, rows));
  }
  return [];
}

const [OUT, IN, HIGH, LOW, FIELDS] = [0, 1, 2, 3, 4];

/** A partition's `Degrees`, its `Answer`s, and its ids by row, each alone in a tuple. */
export function* number(_: null, { inputs, partition, task }: Call): Stream {
  const questions = Array.from(inputs[0], ({ batch }) => itemsOf(batch));
  const index = new KeyIndex();
  const slots = questions.map(([, , ids]) => slotsOf(ids, index));
  const totals = new Float64Array(FIELDS * index.size);
  for (const [i, [, , , ...degrees]] of questions.entries()) addUp(totals, slots[i], degrees as Float64Array[]);
  const order = rowOrder(index, totals);
  const ids = pickValues(index.keys.view(), order);
  const degrees = degreesOf(totals, order, ids);
  yield single(degrees);
  const rowOfSlot = new Int32Array(order.length);
  for (let row = 0; row < order.length; row++) rowOfSlot[order[row]] = row;
  for (const [i, [splits, codes]] of questions.entries()) {
    const rows = slots[i];
    for (let j = 0; j < rows.length; j++) rows[j] = rowOfSlot[rows[j]];
    yield single({ split: splits[0] as number, partition, codes: codes as Int32Array, rows } satisfies Answer);
  }
  for (let start = 0; start < ids.length; start += 4 * BATCH_RECORDS) {
    yield runOf(tupleColumn(valuesColumn(sliceValues(ids, start, start + 4 * BATCH_RECORDS))));
  }
  let inEdges = 0;
  for (let slot = 0; slot < order.length; slot++) inEdges += totals[FIELDS * slot + IN];
  task.report({ vertices: ids.length, inEdges } satisfies PartitionSummary);
}

function slotsOf(ids: Values, index: KeyIndex): Int32Array {
  const slots = new Int32Array(ids.length);
  for (let i = 0; i < ids.length; i++) slots[i] = index.add(ids[i]);
  return slots;
}

function addUp(totals: Float64Array, slots: Int32Array, [outs, ins, highs = outs, lows]: Float64Array[]): void {
  for (let i = 0; i < slots.length; i++) {
    const at = FIELDS * slots[i];
    totals[at + OUT] += outs[i];
    totals[at + IN] += ins[i];
    const sum = totals[at + HIGH] + highs[i];
    totals[at + LOW] += roundingError(totals[at + HIGH], highs[i], sum) + (lows ? lows[i] : 0);
    totals[at + HIGH] = sum;
  }
}

/**
 * Slots by row. Vertices with many out-edges come first, so that the values which are read most share cache lines;
 * among those, equal in-degrees stand together, so that the processor foresees where each row's loop ends. Ties go by
 * id, which makes the order independent of how the input was split.
 */
function rowOrder(index: KeyIndex, totals: Float64Array): Int32Array {
  const keys = index.keys.view();
  const sorted = Array.isArray(keys) ? keys.toSorted(compareKeys) : keys.toSorted();
  const byId = new Int32Array(sorted.length);
  const classes = new Int32Array(sorted.length);
  for (let i = 0; i < sorted.length; i++) {
    byId[i] = index.find(sorted[i]);
    const at = FIELDS * byId[i];
    classes[i] = 128 * Math.clz32(totals[at + OUT]) + Math.min(totals[at + IN], 127);
  }
  const { rows } = groupRows(classes, 128 * 33);
  for (let row = 0; row < rows.length; row++) rows[row] = byId[rows[row]];
  return rows;
}

function degreesOf(totals: Float64Array, order: Int32Array, ids: Values): Degrees {
  const [inDegrees, outDegrees] = [new Uint32Array(order.length), new Uint32Array(order.length)];
  const outWeights = new Float64Array(order.length);
  for (let row = 0; row < order.length; row++) {
    const at = FIELDS * order[row];
    inDegrees[row] = totals[at + IN];
    outDegrees[row] = totals[at + OUT];
    outWeights[row] = checkWeightTotal(totals[at + HIGH] + totals[at + LOW], totals[at + HIGH], ids[row]);
  }
  return { inDegrees, outDegrees, outWeights };
}

export function answer(_: null, { inputs, task }: Call): Stream {
  for (const batch of batchesOf(inputs[0], hasField('codes')))
    task.send((valuesOf(batch, true)[0] as Answer).split, batch);
  return [];
}

export function* ids(_: null, { inputs }: Call): Stream {
  for (const { batch } of inputs[0]) if (batch.kind === 'tuple') yield runOf(batch.items[0]);
}
