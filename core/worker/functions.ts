import type { Monoid } from 'fp-ts/lib/Monoid.js';
import type { Handle, Packed } from '../closure/packed.js';
import { unpack } from '../closure/unpack.js';
import type { Loaded } from '../fuse/code.js';
import { loadPartitioner, type PartitionerSpec } from '../partitioner/partitioner.js';

/** The data of a broadcast's or an accumulator's handle: its value, or its monoid. */
export interface SharedVariable {
  readonly id: number;
  readonly packed: Packed;
}

const MAX_IDENTITIES = 4096;
const MAX_BROADCASTS = 16;
const identities = new Map<string, number>();
let nextIdentity = 0;
/** Unpacked once for each worker; the least recently used go first. */
const broadcasts = new Map<number, { readonly value: unknown }>();

function identityOf(code: string): number {
  let identity = identities.get(code);
  if (identity === undefined) {
    if (identities.size === MAX_IDENTITIES) identities.clear();
    identity = nextIdentity++;
    identities.set(code, identity);
  }
  return identity;
}

/** Rebuilds users' functions for one part of a stage, and gathers what they add to accumulators. */
export class FunctionLoader {
  readonly additions = new Map<number, unknown>();

  async load<F>(packed: Packed): Promise<Loaded<F>> {
    return { value: (await this.factory(packed))() as F, identity: identityOf(packed.code) };
  }

  async factory(packed: Packed): Promise<() => unknown> {
    const revived = new Map<Handle, unknown>();
    for (const handle of packed.handles) revived.set(handle, await this.revive(handle));
    return unpack(packed, (handle) => revived.get(handle));
  }

  private async revive({ kind, data }: Handle): Promise<unknown> {
    if (kind === 'broadcast') return this.broadcast(data as SharedVariable);
    if (kind === 'accumulator') return this.accumulator(data as SharedVariable);
    return loadPartitioner(data as PartitionerSpec, this);
  }

  private async broadcast({ id, packed }: SharedVariable): Promise<unknown> {
    const broadcast = broadcasts.get(id) ?? Object.freeze({ value: (await this.load(packed)).value });
    broadcasts.delete(id);
    broadcasts.set(id, broadcast);
    if (broadcasts.size > MAX_BROADCASTS) broadcasts.delete(broadcasts.keys().next().value as number);
    return broadcast;
  }

  private async accumulator({ id, packed }: SharedVariable): Promise<unknown> {
    const { additions } = this;
    const { value: monoid } = await this.load<Monoid<unknown>>(packed);
    return {
      add(value: unknown): void {
        additions.set(id, monoid.concat(additions.has(id) ? additions.get(id) : monoid.empty, value));
      },
      get value(): never {
        throw new Error('A task can only add to an accumulator. Read its value in the main program, after the action');
      },
    };
  }
}
