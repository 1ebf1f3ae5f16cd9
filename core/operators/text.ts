import { valuesColumn } from '../block/column.js';
import { readLines } from '../files/read-lines.js';
import type { FileSplit } from '../files/splits.js';
import { runOf, type Stream } from '../fuse/stream.js';
import type { Call } from '../plan/operator.js';

export function* lines(_: null, { payload, task }: Call<FileSplit>): Stream {
  for (const batch of readLines(payload, task.tally)) yield runOf(valuesColumn(batch));
}
