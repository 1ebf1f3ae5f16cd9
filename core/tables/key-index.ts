import { Vector } from '../block/vector.js';
import { sameKey } from '../keys/equal.js';
import { hashKey } from '../keys/hash.js';

const FIRST_BITS = 4;
// Multiplying and keeping the top bits is independent of the remainder that chose the keys' partition.
const SPREAD = 0x9e3779b1 | 0;

/** An open-addressing table of [tag, slot + 1] cells, at most half full. */
class Cells {
  cells = new Int32Array(2 << FIRST_BITS);
  shift = 32 - FIRST_BITS;
  count = 0;

  /** Fills the empty cell at `at`. */
  insert(at: number, tag: number, slot: number): void {
    this.cells[at] = tag;
    this.cells[at + 1] = slot + 1;
    if (++this.count * 4 > this.cells.length) this.resize(this.count < 16384 ? 2 : 1);
  }

  /** Keeps the size: a table that is emptied because it was full will fill again. */
  clear(): void {
    this.cells.fill(0);
    this.count = 0;
  }

  resize(doublings: number): void {
    const old = this.cells;
    const cells = new Int32Array(old.length * 2 ** doublings);
    const mask = cells.length - 1;
    const shift = this.shift - doublings;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let at = (Math.imul(old[from], SPREAD) >>> shift) << 1;
      while (cells[at + 1] !== 0) at = (at + 2) & mask;
      cells[at] = old[from];
      cells[at + 1] = old[from + 1];
    }
    this.cells = cells;
    this.shift = shift;
  }
}

/** Numbers distinct keys 0, 1, 2... in the order in which they first come. Keys are equal by value. */
export class KeyIndex {
  readonly keys = new Vector();
  /** Tagged with the key itself, so that a probe reads one cache line. */
  private integers = new Cells();
  /** Tagged with the key's hash. */
  private others = new Cells();

  get size(): number {
    return this.keys.length;
  }

  get bytes(): number {
    return this.keys.bytes + 24 * this.keys.length;
  }

  /** The key's slot. A new key gets `size` as it was. */
  add(key: unknown): number {
    return typeof key === 'number' && (key | 0) === key ? this.addInteger(key | 0) : this.addOther(key);
  }

  /** The key's slot, or -1. */
  find(key: unknown): number {
    return typeof key === 'number' && (key | 0) === key ? this.findInteger(key | 0) : this.findOther(key);
  }

  clear(): void {
    this.keys.clear();
    this.integers.clear();
    this.others.clear();
  }

  addInteger(key: number): number {
    const { cells, shift } = this.integers;
    let at = (Math.imul(key, SPREAD) >>> shift) << 1;
    while (cells[at + 1] !== 0) {
      if (cells[at] === key) return cells[at + 1] - 1;
      at = (at + 2) & (cells.length - 1);
    }
    return this.append(this.integers, at, key, key);
  }

  findInteger(key: number): number {
    const { cells, shift } = this.integers;
    let at = (Math.imul(key, SPREAD) >>> shift) << 1;
    while (cells[at] !== key && cells[at + 1] !== 0) at = (at + 2) & (cells.length - 1);
    return cells[at + 1] - 1;
  }

  private addOther(key: unknown): number {
    const hash = hashKey(key);
    const at = this.probe(key, hash);
    const slot = this.others.cells[at + 1] - 1;
    // A long substring keeps the whole text that it was cut from alive; joining and cutting again copies it.
    if (slot < 0) return this.append(this.others, at, hash, isLongString(key) ? ` ${key}`.slice(1) : key);
    return slot;
  }

  private findOther(key: unknown): number {
    return this.others.cells[this.probe(key, hashKey(key)) + 1] - 1;
  }

  /** The cell that holds `key`, or the empty one where it belongs. */
  private probe(key: unknown, hash: number): number {
    const { cells, shift } = this.others;
    let at = (Math.imul(hash, SPREAD) >>> shift) << 1;
    while (cells[at + 1] !== 0) {
      if (cells[at] === hash) {
        const held = this.keys.get(cells[at + 1] - 1);
        if (held === key || sameKey(held, key)) break;
      }
      at = (at + 2) & (cells.length - 1);
    }
    return at;
  }

  private append(table: Cells, at: number, tag: number, key: unknown): number {
    const slot = this.keys.length;
    this.keys.push(key);
    table.insert(at, tag, slot);
    return slot;
  }
}

function isLongString(key: unknown): key is string {
  return typeof key === 'string' && key.length > 12;
}
