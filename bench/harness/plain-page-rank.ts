import assert from 'node:assert/strict';
import type { RDD } from 'shuffless';

export const DAMPING = 0.85;

/** PageRank by its definition, to check answers with. Ids are below `limit`; those that no edge names get 0. */
export function plainPageRank(edges: () => Iterable<[number, number]>, limit: number, rounds: number): Float64Array {
  const [degrees, present] = [new Uint32Array(limit), new Uint8Array(limit)];
  for (const [source, target] of edges()) {
    degrees[source]++;
    present[source] = present[target] = 1;
  }
  const order = present.reduce((sum, one) => sum + one, 0);
  let ranks = Float64Array.from(present, (one) => one / order);
  for (let round = 0; round < rounds; round++) {
    const sinks = ranks.reduce((sum, rank, id) => (degrees[id] === 0 ? sum + rank : sum), 0);
    const next = Float64Array.from(present, (one) => (one * (1 - DAMPING + DAMPING * sinks)) / order);
    for (const [source, target] of edges()) next[target] += (DAMPING * ranks[source]) / degrees[source];
    ranks = next;
  }
  return ranks;
}

/** Ranks as an array by id. */
export async function ranksById(ranks: RDD<[unknown, number]>, limit: number): Promise<Float64Array> {
  const byId = new Float64Array(limit);
  for await (const [id, rank] of ranks) byId[Number(id)] = rank;
  return byId;
}

export function checkRanks(actual: Float64Array, expected: Float64Array): void {
  const distance = expected.reduce((sum, rank, id) => sum + Math.abs(rank - actual[id]), 0);
  const total = expected.reduce((sum, rank) => sum + rank, 0);
  assert.ok(distance < 1e-10 * total, `The ranks are ${distance} from the right ones`);
}
