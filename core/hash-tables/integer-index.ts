import { Cells, cellOf } from './cells.js';
import { type Finder, hashedFinder, type Scratcher } from './find-integers.js';

/** An array this long lies in the processor's cache, and so may be far emptier than a longer one. */
const CACHED = 2 ** 18;

/**
 * The slots of 32-bit integer keys. Where keys are small and dense, as ids mostly are, they index an array; the rest are
 * hashed. Which of the two holds a key never shows in a slot.
 */
export class IntegerIndex {
  /** Slot + 1 by key. */
  private direct = new Int32Array(0);
  private hashed = new Cells();

  /** `longest` bounds the length of the array. */
  constructor(private readonly longest: number) {}

  /** The key's slot, or -1. */
  find(key: number): number {
    const { direct, hashed } = this;
    return (key >>> 0 < direct.length ? direct[key] : hashed.cells[cellOf(hashed.cells, hashed.shift, key) + 1]) - 1;
  }

  /** Adds a key that is not there. */
  insert(key: number, slot: number): void {
    const { direct, hashed } = this;
    if (key >>> 0 < direct.length) direct[key] = slot + 1;
    else hashed.insert(cellOf(hashed.cells, hashed.shift, key), key, slot);
  }

  /** For an index that no longer changes, and in which `lookups` keys have been sought. None while it would not pay. */
  finder(room: Scratcher, lookups: number): Finder | undefined {
    const { direct, hashed } = this;
    return direct.length === 0 && hashed.count > 0 && lookups > hashed.count / 16
      ? hashedFinder(hashed, room)
      : undefined;
  }

  /** Fills `slots`, with `size` and upwards for new keys. It moves those to the front of `keys`, and gives their number. */
  addAll(keys: Int32Array, slots: Int32Array, size: number): number {
    const bits = unionOfBits(keys);
    if (bits >>> 0 >= this.direct.length) this.widen(2 ** (32 - Math.clz32(bits)), size + keys.length);
    if (bits >>> 0 < this.direct.length) return addDirectly(keys, slots, size, this.direct);
    this.hashed.reserve(keys.length);
    return addMixed(keys, slots, size, this.direct, this.hashed);
  }

  clear(): void {
    this.direct.fill(0);
    this.hashed.clear();
  }

  private widen(length: number, count: number): void {
    if (length > Math.min(this.longest, count * (length <= CACHED ? 128 : 8))) return;
    const { direct, hashed } = this;
    this.direct = new Int32Array(length);
    this.direct.set(direct);
    this.hashed = new Cells();
    if (hashed.count > 0) this.insertAll(hashed.cells);
  }

  private insertAll(cells: Int32Array): void {
    // Cells are in the order of their hashes, and would pile up at one end of a table that was still growing.
    this.hashed.reserve(countFrom(cells, this.direct.length));
    for (let at = 0; at < cells.length; at += 2) if (cells[at + 1] !== 0) this.insert(cells[at], cells[at + 1] - 1);
  }
}

function countFrom(cells: Int32Array, least: number): number {
  let count = 0;
  for (let at = 0; at < cells.length; at += 2) if (cells[at] >>> 0 >= least) count++;
  return count;
}

function unionOfBits(keys: Int32Array): number {
  let bits = 0;
  for (let i = 0; i < keys.length; i++) bits |= keys[i];
  return bits;
}

/** With no branch on whether a key is new, which the processor could not foresee. */
function addDirectly(keys: Int32Array, slots: Int32Array, size: number, direct: Int32Array): number {
  let added = 0;
  for (let i = 0; i < keys.length; i++) {
    const key = keys[i];
    const isNew = (direct[key] - 1) >> 31;
    const entry = direct[key] | ((size + added + 1) & isNew);
    direct[key] = entry;
    slots[i] = entry - 1;
    keys[added] = key;
    added -= isNew;
  }
  return added;
}

function addMixed(keys: Int32Array, slots: Int32Array, size: number, direct: Int32Array, hashed: Cells): number {
  const { cells, shift } = hashed;
  let added = 0;
  for (let i = 0; i < keys.length; i++) {
    const key = keys[i];
    const isDirect = key >>> 0 < direct.length;
    const table = isDirect ? direct : cells;
    const at = isDirect ? key : cellOf(cells, shift, key) + 1;
    if (table[at] === 0) {
      keys[added++] = key;
      table[at] = size + added;
      if (!isDirect) {
        cells[at - 1] = key;
        hashed.count++;
      }
    }
    slots[i] = table[at] - 1;
  }
  return added;
}
