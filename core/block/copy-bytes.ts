const LONG = 2 ** 14;

/** Copies the bytes of `source` into `target`, from `at` on. The two must not overlap. */
export function copyBytes({ buffer, byteOffset, byteLength }: ArrayBufferView, target: ArrayBufferView, at = 0): void {
  if (at + byteLength > target.byteLength) throw new RangeError('A copy does not fit its target');
  const from = new Uint8Array(buffer, byteOffset, byteLength);
  // In shared memory `set` moves a word at a time, and `fill` uses memcpy.
  if (byteLength < LONG) new Uint8Array(target.buffer, target.byteOffset + at, byteLength).set(from);
  else Buffer.from(target.buffer, target.byteOffset + at, byteLength).fill(from);
}
