// An R-MAT graph that every library reads alike: ids are dense, and no two vertices have more than one edge between
// them, in either direction. So the one file serves as a directed and as an undirected graph.
import seedrandom from 'seedrandom';
import { type Context, rmatEdges } from 'shuffless';
import { cachedFile } from '../harness/inputs.js';

export interface Input {
  /** Source, target and a whole weight, separated by tabs. */
  readonly path: string;
  readonly order: number;
  readonly sources: Int32Array;
  readonly targets: Int32Array;
}

export async function rmatInput(sc: Context, size: number): Promise<Input> {
  const scale = Math.max(8, Math.round(Math.log2(size / 16)));
  const [sources, targets] = [new Int32Array(size), new Int32Array(size)];
  const dense = new Int32Array(2 ** scale).fill(-1);
  const seen = new Set<number>();
  let order = 0;
  const idOf = (id: number): number => {
    if (dense[id] < 0) dense[id] = order++;
    return dense[id];
  };
  for await (const [a, b] of rmatEdges(sc, { scale, edges: 3 * size, numPartitions: 24 })) {
    const [pair, count] = [Math.min(a, b) * 2 ** scale + Math.max(a, b), seen.size];
    if (a === b || seen.add(pair).size === count) continue;
    [sources[count], targets[count]] = [idOf(a), idOf(b)];
    if (seen.size === size) break;
  }
  if (seen.size < size) throw new Error(`R-MAT gave only ${seen.size} of ${size} distinct edges`);
  const path = cachedFile(`rmat-${order}-${size}.tsv`, function* (): Iterable<string> {
    const random = seedrandom.xor128('weights');
    for (let i = 0; i < size; i++) yield `${sources[i]}\t${targets[i]}\t${1 + Math.floor(100 * random())}`;
  });
  return { path, order, sources, targets };
}
