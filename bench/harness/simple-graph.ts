// Graphs that every library reads alike: ids are dense, and there are no self-loops or repeated edges.
import { type Context, rmatEdges } from 'shuffless';

export interface SimpleGraph {
  readonly order: number;
  readonly sources: Int32Array;
  readonly targets: Int32Array;
}

/** No two vertices have more than one edge between them, in either direction, so it serves as undirected too. */
export async function simpleRmat(sc: Context, size: number): Promise<SimpleGraph> {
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
  return { order, sources, targets };
}
