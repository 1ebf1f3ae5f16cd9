import type { TypedArray } from '../../block/column.js';
import { decode } from '../../block/decode.js';
import { ARRAY_TYPES } from '../../block/format.js';
import { borrow } from '../../fuse/pull.js';
import { runOf } from '../../fuse/stream.js';
import type { Place, Store } from '../../memory/store.js';
import type { Stage } from '../../plan/stage.js';
import type { StoredOutcome } from '../../worker/run-part.js';
import type { Gathered } from './messages.js';

/** The tag on pages that the driver claims; tasks have positive ones. */
const DRIVER = -1;

interface Dataset {
  /** For each partition, its blocks by the index of the part that wrote them. */
  readonly partitions: Map<number, Place[]>[];
  readonly claims: (readonly Place[])[];
  readonly gathered: Map<string, Gathered & { readonly claim: Place }>;
}

/** Where the blocks of each dataset lie in the store. */
export class Datasets {
  private readonly datasets = new Map<number, Dataset>();

  constructor(private readonly store: Store) {}

  add({ dataset: id }: Stage, { outcome, blocks, claims }: StoredOutcome): void {
    const dataset: Dataset = this.datasets.get(id) ?? { partitions: [], claims: [], gathered: new Map() };
    this.datasets.set(id, dataset);
    dataset.claims.push(claims);
    for (const [partition, places] of blocks) {
      dataset.partitions[partition] ??= new Map();
      dataset.partitions[partition].set(outcome.index, places);
    }
  }

  blocks(id: number, partition: number): Place[] {
    const written = this.datasets.get(id)?.partitions[partition] ?? [];
    return [...written].sort(([a], [b]) => a - b).flatMap(([, places]) => places);
  }

  /** One copy, which all threads then share: a copy for each would crowd the cache that they have in common. */
  gather(id: number, field: string): Gathered {
    const dataset = this.datasets.get(id) as Dataset;
    const known = dataset.gathered.get(field);
    if (known) return known;
    const places = dataset.partitions.flatMap((_, partition) => this.blocks(id, partition));
    const runs = places.map((place) => runOf(decode(this.store.read(place))));
    const arrays = Array.from(borrow<Record<string, TypedArray>>(runs), (record) => record[field]);
    const size = arrays.reduce((sum, { byteLength }) => sum + byteLength, 0);
    this.store.rewind();
    const claim = this.store.claim(size, DRIVER);
    const type = ARRAY_TYPES.findIndex((candidate) => arrays[0] instanceof candidate);
    const gathered = { place: { ...claim, size }, type, claim };
    try {
      this.store.tier(claim.spilled).write(claim.at, size, (target) => copyInto(target, arrays));
    } catch (error) {
      this.store.free([claim]);
      throw error;
    }
    dataset.gathered.set(field, gathered);
    return gathered;
  }

  release(id: number): void {
    const dataset = this.datasets.get(id);
    this.datasets.delete(id);
    for (const claims of dataset?.claims ?? []) this.store.free(claims);
    for (const { claim } of dataset?.gathered.values() ?? []) this.store.free([claim]);
  }
}

function copyInto(target: Uint8Array, arrays: readonly TypedArray[]): void {
  let at = 0;
  for (const { buffer, byteOffset, byteLength } of arrays) {
    target.set(new Uint8Array(buffer, byteOffset, byteLength), at);
    at += byteLength;
  }
}
