// Parquet's mix of repeated and bit-packed runs, which holds levels and dictionary codes.

import { readVarInt } from 'hyparquet/src/thrift.js';
import type { DataReader } from 'hyparquet/src/types.js';

export function readerOf(bytes: Uint8Array): DataReader {
  return { view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), offset: 0 };
}

/** Fills `numbers` with the first of `width` bits, each of which must be below `limit`. */
export function unpackHybrid(bytes: Uint8Array, width: number, numbers: Int32Array, limit: number): Int32Array {
  if (width > 32) throw new Error(`a page has numbers of ${width} bits`);
  const count = numbers.length;
  if (width === 0) numbers.fill(0);
  const reader = readerOf(bytes);
  for (let at = 0; at < count && width > 0; ) {
    const header = readVarInt(reader);
    const isPacked = (header & 1) === 1;
    const end = Math.min(count, at + (header >>> 1) * (isPacked ? 8 : 1));
    const largest = isPacked ? unpackRun(reader, width, numbers, at, end) : repeatRun(reader, width, numbers, at, end);
    if (largest >= limit) throw new Error(`a page refers to entry ${largest} of ${limit}`);
    at = end;
  }
  if (count > 0 && limit === 0) throw new Error('a page refers to an empty dictionary');
  return numbers;
}

/** Whether the first `count` numbers are one run of `value`, as the levels of a page without nulls are. */
export function isOneRun(bytes: Uint8Array, value: number, count: number): boolean {
  if (count === 0) return true;
  const reader = readerOf(bytes);
  const header = readVarInt(reader);
  return (header & 1) === 0 && header >>> 1 >= count && bytes[reader.offset] === value;
}

function repeatRun(reader: DataReader, width: number, numbers: Int32Array, start: number, end: number): number {
  let value = 0;
  for (let bit = 0; bit < width; bit += 8) value |= reader.view.getUint8(reader.offset++) << bit;
  numbers.fill(value, start, end);
  return value >>> 0;
}

/** Gives the largest number. */
function unpackRun(reader: DataReader, width: number, numbers: Int32Array, start: number, end: number): number {
  const { view, offset } = reader;
  reader.offset += Math.ceil(((end - start) * width) / 8);
  // Four bytes hold a number of 25 bits wherever it starts, but cannot be loaded at the very end of the page.
  const loadable = width > 25 ? 0 : Math.floor((Math.min(view.byteLength - offset - 4, 2 ** 27) * 8) / width);
  const quickEnd = Math.min(end, start + Math.max(0, loadable)) | 0;
  let largest = unpackByLoads(view, offset, width, numbers, start, quickEnd);
  for (let i = quickEnd; i < end; i++) {
    numbers[i] = bitsAt(view, offset * 8 + (i - start) * width, width);
    largest = Math.max(largest, numbers[i] >>> 0);
  }
  return largest;
}

/** This sees every value of every dictionary column. Most are narrow enough that one load gives two. */
function unpackByLoads(
  view: DataView,
  offset: number,
  width: number,
  numbers: Int32Array,
  start: number,
  end: number,
): number {
  const mask = (1 << width) - 1;
  let i = start | 0;
  let bit = 0;
  let largest = 0;
  for (
    const pairsEnd = width <= 12 ? (end - 1) | 0 : 0;
    i < pairsEnd;
    i = (i + 2) | 0, bit = (bit + width + width) | 0
  ) {
    const word = view.getInt32((offset + (bit >> 3)) | 0, true) >> (bit & 7);
    const first = word & mask;
    const second = (word >> width) & mask;
    numbers[i] = first;
    numbers[(i + 1) | 0] = second;
    if (first > largest) largest = first;
    if (second > largest) largest = second;
  }
  for (; i < end; i++, bit = (bit + width) | 0) {
    numbers[i] = (view.getInt32((offset + (bit >> 3)) | 0, true) >> (bit & 7)) & mask;
    if (numbers[i] > largest) largest = numbers[i];
  }
  return largest;
}

function bitsAt(view: DataView, position: number, width: number): number {
  let value = 0;
  for (let bit = 0; bit < width; bit++) {
    value |= ((view.getUint8(Math.floor((position + bit) / 8)) >> ((position + bit) % 8)) & 1) << bit;
  }
  return value;
}
