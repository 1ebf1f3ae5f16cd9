import assert from 'node:assert/strict';
import type { RDD } from 'shuffless';

export const DAMPING = 0.85;

export type Edges = () => Iterable<[number, number]>;

interface Definition {
  readonly start: Float64Array;
  round(ranks: Float64Array): Float64Array;
}

/** PageRank by its definition, to check answers with. Ids are below `limit`; those that no edge names get 0. */
export function definition(edges: Edges, limit: number): Definition {
  const [degrees, present] = [new Uint32Array(limit), new Uint8Array(limit)];
  for (const [source, target] of edges()) {
    degrees[source]++;
    present[source] = present[target] = 1;
  }
  const order = present.reduce((sum, one) => sum + one, 0);
  const spread = (total: number): Float64Array => new Float64Array(present).map((one) => (one * total) / order);
  return {
    start: spread(1),
    round(ranks): Float64Array {
      const sinks = ranks.reduce((sum, rank, id) => (degrees[id] === 0 ? sum + rank : sum), 0);
      const next = spread(1 - DAMPING + DAMPING * sinks);
      for (const [source, target] of edges()) next[target] += (DAMPING * ranks[source]) / degrees[source];
      return next;
    },
  };
}

export function plainPageRank(edges: Edges, limit: number, rounds: number): Float64Array {
  const { start, round } = definition(edges, limit);
  let ranks = start;
  for (let i = 0; i < rounds; i++) ranks = round(ranks);
  return ranks;
}

/** The L1 distance, as a share of the sum of `expected`. */
export function distance(actual: Float64Array, expected: Float64Array): number {
  const apart = expected.reduce((sum, rank, id) => sum + Math.abs(rank - actual[id]), 0);
  return apart / expected.reduce((sum, rank) => sum + rank, 0);
}

/** Ranks as an array by id. */
export async function ranksById(ranks: RDD<[unknown, number]>, limit: number): Promise<Float64Array> {
  const byId = new Float64Array(limit);
  for await (const [id, rank] of ranks) byId[Number(id)] = rank;
  return byId;
}

export function checkRanks(actual: Float64Array, expected: Float64Array, allowed = 1e-10): void {
  const apart = distance(actual, expected);
  assert.ok(apart < allowed, `The ranks are ${apart} from the right ones`);
}
