// A bundle is one record of typed arrays, as graphs and the states of algorithms are. Every round reads and writes
// some for each partition, so they have a byte form of their own, which takes few steps: V8 would otherwise spend the
// rounds compiling the general ones, on a core that tasks need.
import type { Column, TypedArray, ViewType } from './column.js';
import { ARRAY_TYPES } from './format.js';
import type { Sections } from './sections.js';

export type Bundle<T> = { readonly [Name in keyof T]: TypedArray };

/** By name: the index in `ARRAY_TYPES`, and the length. */
type Directory = Record<string, [type: number, length: number]>;

/** Its arrays are read back as views of the block, so it must never reach a user. */
export function bundleColumn<T extends Bundle<T>>(arrays: T): Column {
  return { kind: 'values', length: 1, values: [arrays], bundled: true };
}

/** The directory, as JSON, and then the arrays. */
export function bundleSections(arrays: Record<string, TypedArray>): ArrayBufferView[] {
  const directory: Directory = {};
  for (const name in arrays) {
    directory[name] = [ARRAY_TYPES.indexOf(arrays[name].constructor as Int8ArrayConstructor), arrays[name].length];
  }
  return [Buffer.from(JSON.stringify(directory)), ...Object.values(arrays)];
}

export function readBundle(sections: Sections, directoryBytes: number): Column {
  const directory = JSON.parse(sections.text(directoryBytes, 'utf8')) as Directory;
  const arrays: Record<string, TypedArray> = {};
  for (const name in directory) {
    arrays[name] = sections.next(ARRAY_TYPES[directory[name][0]] as ViewType<TypedArray>, directory[name][1]);
  }
  return bundleColumn(arrays);
}
