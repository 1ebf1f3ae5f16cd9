const DIGIT_BITS = 11;

/**
 * Sorts `rows` by their `words`, and `words` along with them. It is stable: a counting pass for each digit, the
 * lowest first, but for the digits that all words share.
 */
export function radixSort(rows: Int32Array, words: Int32Array): void {
  let differing = 0;
  for (let i = 1; i < words.length; i++) differing |= words[i] ^ words[0];
  if (differing === 0) return;
  const bits = rows.length < 2 ** DIGIT_BITS ? 8 : DIGIT_BITS;
  const starts = new Int32Array(2 ** bits);
  let from: Rows = { rows, words };
  let to: Rows = { rows: new Int32Array(rows.length), words: new Int32Array(rows.length) };
  for (let shift = 0; shift < 32; shift += bits) {
    if (((differing >>> shift) & (starts.length - 1)) === 0) continue;
    distribute(from, to, shift, starts.fill(0));
    [from, to] = [to, from];
  }
  if (from.rows === rows) return;
  rows.set(from.rows);
  words.set(from.words);
}

/** Words count as unsigned. They are held signed, which V8 keeps in integer registers. */
interface Rows {
  readonly rows: Int32Array;
  readonly words: Int32Array;
}

function distribute({ rows, words }: Rows, to: Rows, shift: number, starts: Int32Array): void {
  const mask = starts.length - 1;
  for (let i = 0; i < words.length; i++) starts[(words[i] >>> shift) & mask]++;
  for (let digit = 0, sum = 0; digit <= mask; digit++) {
    const count = starts[digit];
    starts[digit] = sum;
    sum += count;
  }
  const { rows: toRows, words: toWords } = to;
  for (let i = 0; i < words.length; i++) {
    const at = starts[(words[i] >>> shift) & mask]++;
    toRows[at] = rows[i];
    toWords[at] = words[i];
  }
}
