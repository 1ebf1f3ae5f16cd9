import type { TypedArray, ViewType } from '../block/column.js';

export interface Scratcher {
  /**
   * An array to work in until the part ends, NOT zeroed. It reuses shared pages where there is room, which spares the
   * page faults of fresh memory and lets WebAssembly kernels reach it.
   */
  scratch<A>(type: ViewType<A>, length: number): A;
}

/** A copy that kernels can reach. */
export function scratchCopy<A extends TypedArray>(array: A, room: Scratcher): A {
  const copy = room.scratch(array.constructor as ViewType<A>, array.length);
  copy.set(array);
  return copy;
}
