// Finds the slots of a whole batch of keys ahead of the loop that uses them, which is several times as fast.
import type { ViewType } from '../block/column.js';
import { kernelsIn } from '../memory/kernel.js';
import { type Cells, cellOf } from './cells.js';

/** Gives each key's slot, or -1, in an array that the next call overwrites. */
export type Finder = (keys: Int32Array) => Int32Array;

/** As `Task.scratch`. */
export interface Scratcher {
  scratch<A>(type: ViewType<A>, length: number): A;
}

const findAll = kernelsIn('find-integers.wasm', import.meta.url)(
  'findAll',
  (keys: Int32Array, slots: Int32Array, cells: Int32Array, shift: number, _rows: Int32Array): void => {
    for (let i = 0; i < keys.length; i++) slots[i] = cells[cellOf(cells, shift, keys[i]) + 1] - 1;
  },
);

/** A finder in a table that no longer changes. It works on a copy in the shared pages. */
export function hashedFinder({ cells, shift }: Cells, room: Scratcher): Finder {
  const copy = room.scratch(Int32Array, cells.length);
  copy.set(cells);
  let [slots, rows]: Int32Array[] = [];
  return (keys) => {
    if (!(keys.length <= slots?.length)) [slots, rows] = [0, 1].map(() => room.scratch(Int32Array, 2 * keys.length));
    findAll(keys, slots, copy, shift, rows);
    return slots;
  };
}
