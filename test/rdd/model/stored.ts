// The round trips through files.
import { join } from 'node:path';
import { scratchFolder } from '../../files/scratch.js';
import type { Operation } from './operation.js';
import { type Pair, text } from './rows.js';

const { folder } = scratchFolder();
let paths = 0;

/** A path that nothing has used. */
export const freshPath = () => join(folder, `${paths++}`);

export const stored: Record<string, Operation> = {
  'save and load': {
    async run(rdd, _, __, sc) {
      const path = freshPath();
      await rdd.save(path);
      return sc.load<Pair>(path, rdd.partitioner._tag === 'Some' ? { partitioner: rdd.partitioner.value } : {});
    },
    model: ({ parts, partitioner }) => ({ parts, partitioner }),
  },
  'saveAsTextFile and textFile': {
    async run(rdd, { n }, _, sc) {
      const path = freshPath();
      await rdd.map(text).saveAsTextFile(path);
      return sc
        .textFile(path, n)
        .coalesce(1)
        .keyBy((line) => line.length);
    },
    model: ({ rows }) => ({ parts: [rows.map(text).map((line) => [line.length, line])] }),
  },
};
