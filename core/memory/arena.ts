import { createPageTable, PageAllocator, type PageTable } from './pages.js';
import type { Tier } from './tier.js';

const PAGE = 8192;
/** The most that Node 20 lets one growable buffer reserve. */
const SLAB = 2 ** 32;
const GROWTH = 2 ** 24;

interface Growable extends SharedArrayBuffer {
  grow(bytes: number): void;
}

export interface SharedArena {
  readonly slabs: readonly SharedArrayBuffer[];
  readonly table: PageTable;
}

/** Reserves address space for `bytes`. Memory is committed only as pages come into use. */
export function createArena(bytes: number): SharedArena {
  const Reserved = SharedArrayBuffer as new (length: number, options: { maxByteLength: number }) => SharedArrayBuffer;
  const size = Math.floor(bytes / PAGE) * PAGE;
  const slabs: SharedArrayBuffer[] = [];
  for (let start = 0; start < size; start += SLAB) {
    slabs.push(new Reserved(0, { maxByteLength: Math.min(SLAB, Math.ceil((size - start) / GROWTH) * GROWTH) }));
  }
  return { slabs, table: createPageTable(size / PAGE, SLAB / PAGE) };
}

/**
 * Blocks in shared memory. A buffer for each block would be freed only once every thread that saw it had collected
 * garbage, so blocks share a few large buffers whose pages are freed by hand.
 */
export class Arena implements Tier {
  readonly pageSize = PAGE;
  readonly pages: PageAllocator;

  constructor(private readonly shared: SharedArena) {
    this.pages = new PageAllocator(shared.table);
  }

  read(at: number, size: number): Uint8Array {
    return new Uint8Array(this.shared.slabs[Math.floor(at / SLAB)], at % SLAB, size);
  }

  write(at: number, size: number, fill: (target: Uint8Array) => void): void {
    const slab = this.shared.slabs[Math.floor(at / SLAB)] as Growable;
    const end = (at % SLAB) + size;
    try {
      if (slab.byteLength < end) slab.grow(Math.ceil(end / GROWTH) * GROWTH);
    } catch (cause) {
      // Growing also fails when another thread has just grown it further.
      if (slab.byteLength < end) throw new Error('The system has no more memory: lower memoryLimit', { cause });
    }
    fill(this.read(at, size));
  }
}
