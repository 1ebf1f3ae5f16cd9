import { type Column, sliceValues, tupleColumn, valuesColumn } from '../../block/column.js';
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
const CHUNK_EDGES = 2 ** 16;
/** Ids below this index an array directly. Its pages cost nothing until an id falls in them. */
const MAX_DIRECT = 2 ** 26;

function grown<A extends Uint32Array | Float64Array>(array: A, length: number): A {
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
  /** Out-degree, then in-degree, by code. */
  private degrees = new Uint32Array(2048);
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
    let { direct } = this;
    for (let i = 0; i < count; i++) {
      const id = ids[i];
      if (id < direct.length && direct[id] !== 0) ids[i] = direct[id] - 1;
      else {
        ids[i] = this.codeOf(id);
        direct = this.direct;
      }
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
    const { task, edges, hasStringIds, degrees, outWeights } = this;
    const ids = this.ids.view();
    for (let start = 0; start < ids.length; start += 4 * BATCH_RECORDS) {
      const batch = sliceValues(ids, start, start + 4 * BATCH_RECORDS);
      const part = (pairs: Uint32Array | Float64Array | undefined, which: number): Column => {
        const values = new Float64Array(batch.length);
        for (let i = 0; pairs && i < values.length; i++) values[i] = pairs[2 * (start + i) + which];
        return valuesColumn(values);
      };
      const weights = outWeights ? [part(outWeights, 0), part(outWeights, 1)] : [];
      task.send(this.split, tupleColumn(valuesColumn(batch), part(degrees, 0), part(degrees, 1), ...weights));
    }
    const summary: SplitSummary = { edges, vertices: ids.length, weighted: !!outWeights, hasStringIds, report };
    task.report(summary);
  }

  private append(id: unknown): number {
    const code = this.ids.length;
    if (2 * code === this.degrees.length) {
      checkLimit(code + 1, MAX_VERTICES, 'vertices');
      this.degrees = grown(this.degrees, 4 * code);
      this.outWeights &&= grown(this.outWeights, 4 * code);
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
    this.outWeights = Float64Array.from(this.degrees, (degree, i) => (i % 2 === 0 ? degree : 0));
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
    this.count(chunk.sources, chunk.targets, chunk.weights, false);
    if (!this.directed) this.count(chunk.targets, chunk.sources, chunk.weights, true);
    this.task.send(this.split, valuesColumn([chunk]));
    this.edges += this.buffered;
    this.buffered = 0;
  }

  /** An undirected edge counts both ways, but a self-loop only once, as in NetworkX. */
  private count(sources: Int32Array, targets: Int32Array, weights: Float64Array, skipLoops: boolean): void {
    const { degrees, outWeights } = this;
    for (let i = 0; i < sources.length; i++) {
      if (skipLoops && sources[i] === targets[i]) continue;
      const at = 2 * sources[i];
      degrees[at]++;
      degrees[2 * targets[i] + 1]++;
      if (outWeights === undefined) continue;
      const sum = outWeights[at] + weights[i];
      outWeights[at + 1] += roundingError(outWeights[at], weights[i], sum);
      outWeights[at] = sum;
    }
  }
}
