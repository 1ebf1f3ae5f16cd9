import { types } from 'node:util';
import { deserialize } from 'node:v8';
import type { Monoid } from 'fp-ts/lib/Monoid.js';
import { capture } from '../closure/capture.js';
import { type Handle, TRAVEL } from '../closure/packed.js';
import { describe } from '../keys/describe.js';

/** A total that tasks add to and the main program reads. A task that is retried counts once. */
export interface Accumulator<T> {
  /** Adds to the total, by its monoid. */
  add(value: T): void;
  /** The total of the tasks that have run so far. Only the main program can read it. */
  readonly value: T;
}

let nextId = 0;

/** `concat` may add in place, which must not change the monoid. A clone loses prototypes, so they are put back. */
function copyOf<T>(empty: T): T {
  const copy = structuredClone(empty);
  const originals = new Map<unknown, unknown>([[copy, empty]]);
  for (const [clone, original] of originals) {
    if (typeof clone !== 'object' || clone === null) continue;
    const members = membersOf(original as object);
    for (const [i, member] of membersOf(clone).entries()) originals.set(member, members[i]);
    Object.setPrototypeOf(clone, Object.getPrototypeOf(original));
  }
  return copy;
}

function membersOf(value: object): unknown[] {
  if (types.isMap(value)) return [...value].flat();
  if (types.isSet(value)) return [...value];
  return ArrayBuffer.isView(value) ? [] : Object.values(value);
}

class Total<T> implements Accumulator<T> {
  readonly id = nextId++;
  private readonly handle: Handle;
  private total: T;

  constructor(private readonly monoid: Monoid<T>) {
    this.handle = { kind: 'accumulator', data: { id: this.id, packed: capture(monoid, 'accumulator') } };
    this.total = copyOf(monoid.empty);
  }

  get value(): T {
    return this.total;
  }

  add(value: T): void {
    this.total = this.monoid.concat(this.total, value);
  }

  [TRAVEL](): Handle {
    return this.handle;
  }
}

/** The accumulators that the program can still read. A task of any context may add to one. */
const totals = new Map<number, WeakRef<Accumulator<unknown>>>();
const lost = new FinalizationRegistry<number>((id) => totals.delete(id));

export function createAccumulator<T>(monoid: Monoid<T>): Accumulator<T> {
  if (typeof monoid?.concat !== 'function' || !Object.hasOwn(Object(monoid), 'empty')) {
    throw new TypeError(
      `accumulator needs a Monoid, as in { concat: (a, b) => a + b, empty: 0 }, but got ${describe(monoid)}`,
    );
  }
  const total = new Total(monoid);
  totals.set(total.id, new WeakRef(total));
  lost.register(total, total.id);
  return total;
}

export function mergeAdditions(additions: Uint8Array | undefined): void {
  if (additions === undefined) return;
  for (const [id, value] of deserialize(additions) as Map<number, unknown>) totals.get(id)?.deref()?.add(value);
}
