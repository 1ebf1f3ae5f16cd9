import seedrandom from 'seedrandom';
import type { Context } from 'shuffless';
import { cachedFile } from '../harness/inputs.js';
import { type SimpleGraph, simpleRmat } from '../harness/simple-graph.js';

export interface Input extends SimpleGraph {
  /** Source, target and a whole weight, separated by tabs. */
  readonly path: string;
}

export async function rmatInput(sc: Context, size: number): Promise<Input> {
  const { order, sources, targets } = await simpleRmat(sc, size);
  const path = cachedFile(`rmat-${order}-${size}.tsv`, function* (): Iterable<string> {
    const random = seedrandom.xor128('weights');
    for (let i = 0; i < size; i++) yield `${sources[i]}\t${targets[i]}\t${1 + Math.floor(100 * random())}`;
  });
  return { path, order, sources, targets };
}
