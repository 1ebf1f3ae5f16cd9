import { sliceValues, tupleColumn, valuesColumn } from '../../block/column.js';
import { Vector } from '../../block/vector.js';
import { BATCH_RECORDS } from '../../fuse/buffer.js';
import type { Task } from '../../plan/operator.js';
import { KeyIndex } from '../../tables/key-index.js';
import type { EdgeSink } from '../edge-sink.js';
import { checkLimit, MAX_VERTICES } from '../limits.js';
import { roundingError } from '../wide-sum.js';

/** Some edges of a split, between its codes. No weights means that all are 1. */
export interface EdgeChunk {
  readonly sources: Int32Array;
  readonly targets: Int32Array;
  readonly weights: Float64Array;
}

/** What the driver learns of a split. */
export interface SplitSummary<Report = unknown> {
  readonly edges: number;
  readonly vertices: number;
  readonly weighted: boolean;
  readonly hasStringIds: boolean;
  /** From the reader. */
  readonly report: Report;
}

export const NO_WEIGHTS = new Float64Array(0);
export const CHUNK_EDGES = 2 ** 16;
const FIRST_ROOM = 2 ** 14;
/** Ids below this index an array directly. Its pages cost nothing until an id falls in them. */
const MAX_DIRECT = 2 ** 26;

function grown<A extends Int32Array | Float64Array>(array: A, length: number): A {
  const larger = new (array.constructor as new (length: number) => A)(length);
  larger.set(array);
  return larger;
}

/**
 * The first step of building a graph. It numbers the ids of one split by itself, with no word to the others, and
 * writes the split's partition: its edges as records, then its vertices as tuples, in the order of their codes, of
 * id, out-degree and in-degree, and, if it has weights, the two parts of the wide sum of out-weights.
 */
export class SplitWriter implements EdgeSink {
  private readonly ids = new Vector();
  /** Code + 1 by id. */
  private direct = new Int32Array(1024);
  private readonly directLimit: number;
  private readonly others = new KeyIndex();
  private readonly otherCodes = new Vector();
  /** By code. */
  private outDegrees = new Int32Array(FIRST_ROOM);
  private inDegrees = new Int32Array(FIRST_ROOM);
  /** The wide sum of out-weights by code, once a weight has been seen. */
  private outWeights: Float64Array | undefined = undefined;
  private readonly chunk: { sources: Int32Array; targets: Int32Array; weights: Float64Array };
  private buffered = 0;
  private edges = 0;
  private hasStringIds = false;

  constructor(
    private readonly task: Task,
    private readonly split: number,
    private readonly directed: boolean,
  ) {
    this.directLimit = Math.min(MAX_DIRECT, task.budget / 4);
    const [sources, targets] = [0, 1].map(() => task.scratch(Int32Array, CHUNK_EDGES));
    this.chunk = { sources, targets, weights: NO_WEIGHTS };
  }

  codeOf(id: unknown): number {
    if (typeof id === 'number' && id >>> 0 === id && id < this.directLimit) {
      if (id >= this.direct.length) this.growDirect(id);
      this.direct[id] ||= this.append(id >>> 0) + 1;
      return this.direct[id] - 1;
    }
    const slot = this.others.add(id);
    if (slot === this.otherCodes.length) {
      this.otherCodes.push(this.append(this.others.keys.get(slot)));
      this.hasStringIds ||= typeof id === 'string';
    }
    return this.otherCodes.get(slot) as number;
  }

  encode(ids: Int32Array, count: number): void {
    for (let i = encodeKnown(ids, 0, count, this.direct); i < count; i = encodeKnown(ids, i + 1, count, this.direct)) {
      ids[i] = this.codeOf(ids[i]);
    }
  }

  add(sources: Int32Array, targets: Int32Array, weights: Float64Array | undefined, count: number): void {
    if (weights && !this.outWeights) this.startWeights();
    const { chunk } = this;
    for (let start = 0; start < count; ) {
      const end = Math.min(count, start + CHUNK_EDGES - this.buffered);
      chunk.sources.set(sources.subarray(start, end), this.buffered);
      chunk.targets.set(targets.subarray(start, end), this.buffered);
      if (weights) chunk.weights.set(weights.subarray(start, end), this.buffered);
      else chunk.weights.fill(1, this.buffered, this.buffered + end - start);
      this.buffered += end - start;
      if (this.buffered === CHUNK_EDGES) this.flush();
      start = end;
    }
  }

  finish<Report>(report: Report): void {
    this.flush();
    const { task, edges, hasStringIds, outWeights } = this;
    const ids = this.ids.view();
    for (let start = 0; start < ids.length; start += 4 * BATCH_RECORDS) {
      const end = Math.min(ids.length, start + 4 * BATCH_RECORDS);
      const inDegrees = this.directed ? this.inDegrees : this.outDegrees;
      const columns = [ids, this.outDegrees, inDegrees].map((values) => sliceValues(values, start, end));
      const sums = outWeights?.subarray(2 * start, 2 * end);
      if (sums) columns.push(everyOther(sums, 0), everyOther(sums, 1));
      task.send(this.split, tupleColumn(...columns.map(valuesColumn)));
    }
    const summary: SplitSummary = { edges, vertices: ids.length, weighted: !!outWeights, hasStringIds, report };
    task.report(summary);
  }

  private append(id: unknown): number {
    const code = this.ids.length;
    if (code === this.outDegrees.length) {
      checkLimit(code + 1, MAX_VERTICES, 'vertices');
      this.outDegrees = grown(this.outDegrees, 4 * code);
      this.inDegrees = grown(this.inDegrees, 4 * code);
      this.outWeights &&= grown(this.outWeights, 8 * code);
    }
    this.ids.push(id);
    return code;
  }

  private growDirect(id: number): void {
    const old = this.direct;
    this.direct = new Int32Array(2 ** Math.ceil(Math.log2(id + 1)));
    // Writing only what is set leaves the pages between sparse ids untouched.
    for (let i = 0; i < old.length; i++) if (old[i] !== 0) this.direct[i] = old[i];
  }

  /** The edges so far had no weights, so each counts 1. */
  private startWeights(): void {
    this.flush();
    this.outWeights = new Float64Array(2 * this.outDegrees.length);
    for (let code = 0; code < this.ids.length; code++) this.outWeights[2 * code] = this.outDegrees[code];
    this.chunk.weights = this.task.scratch(Float64Array, CHUNK_EDGES);
  }

  private flush(): void {
    if (this.buffered === 0) return;
    const { sources, targets, weights } = this.chunk;
    const chunk: EdgeChunk = {
      sources: sources.subarray(0, this.buffered),
      targets: targets.subarray(0, this.buffered),
      weights: weights.subarray(0, this.buffered),
    };
    this.count(chunk);
    this.task.send(this.split, valuesColumn([chunk]));
    this.edges += this.buffered;
    this.buffered = 0;
  }

  /** An undirected edge counts both ways, but a self-loop only once, as in NetworkX. */
  private count({ sources, targets, weights }: EdgeChunk): void {
    const { outDegrees, inDegrees, outWeights, directed } = this;
    tally(sources, outDegrees);
    if (directed) tally(targets, inDegrees);
    else tallyUnlessEqual(targets, sources, outDegrees);
    if (outWeights) addWeights(sources, undefined, weights, outWeights);
    if (outWeights && !directed) addWeights(targets, sources, weights, outWeights);
  }
}

/** Replaces ids by their codes, and gives the position of the first that has none. A loop with no call in it is tighter. */
function encodeKnown(ids: Int32Array, start: number, end: number, direct: Int32Array): number {
  const limit = direct.length;
  let i = start;
  for (; i < end && ids[i] < limit; i++) {
    const code = direct[ids[i]] - 1;
    if (code < 0) break;
    ids[i] = code;
  }
  return i;
}

function tally(codes: Int32Array, counts: Int32Array): void {
  for (let i = 0; i < codes.length; i++) counts[codes[i]]++;
}

function tallyUnlessEqual(codes: Int32Array, others: Int32Array, counts: Int32Array): void {
  for (let i = 0; i < codes.length; i++) if (codes[i] !== others[i]) counts[codes[i]]++;
}

/** Adds to the wide sum of each code, unless it equals the one beside it in `others`. */
function addWeights(
  codes: Int32Array,
  others: Int32Array | undefined,
  weights: Float64Array,
  sums: Float64Array,
): void {
  for (let i = 0; i < codes.length; i++) {
    if (others !== undefined && codes[i] === others[i]) continue;
    const at = 2 * codes[i];
    const sum = sums[at] + weights[i];
    sums[at + 1] += roundingError(sums[at], weights[i], sum);
    sums[at] = sum;
  }
}

function everyOther(pairs: Float64Array, first: number): Float64Array {
  const values = new Float64Array(pairs.length / 2);
  for (let i = 0; i < values.length; i++) values[i] = pairs[2 * i + first];
  return values;
}
