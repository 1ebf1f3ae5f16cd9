/** The rows of group `g` are `rows[offsets[g]]` up to `rows[offsets[g + 1] - 1]`, in their first order. */
export interface Grouped {
  readonly offsets: Uint32Array;
  readonly rows: Int32Array;
}

export function groupRows(groups: Int32Array, groupCount: number): Grouped {
  const offsets = new Uint32Array(groupCount + 1);
  for (let row = 0; row < groups.length; row++) offsets[groups[row] + 1]++;
  for (let group = 0; group < groupCount; group++) offsets[group + 1] += offsets[group];
  const next = offsets.slice(0, groupCount);
  const rows = new Int32Array(groups.length);
  for (let row = 0; row < groups.length; row++) rows[next[groups[row]]++] = row;
  return { offsets, rows };
}
