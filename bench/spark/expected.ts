// After a fixed number of rounds, the textbook loop and GraphX each differ from `pageRank`, so each has its own twin.
import { DAMPING, type Edges } from '../harness/plain-page-rank.js';

/** Scores that start at 1 and leak through sinks. `kept` says whether a vertex stays when nothing reaches it. */
function leakyRanks(edges: Edges, limit: number, rounds: number, kept: (id: number) => boolean): Float64Array {
  const degrees = new Uint32Array(limit);
  for (const [source] of edges()) degrees[source]++;
  let scores = new Float64Array(limit).fill(1);
  for (let round = 0; round < rounds; round++) {
    const sums = new Float64Array(limit);
    for (const [source, target] of edges()) sums[target] += scores[source] / degrees[source];
    scores = sums.map((sum, id) => (sum > 0 || kept(id) ? 1 - DAMPING + DAMPING * sum : 0));
  }
  return scores;
}

/** A page that nothing reaches drops out. */
export function textbookRanks(edges: Edges, limit: number, rounds: number): Float64Array {
  return leakyRanks(edges, limit, rounds, () => false);
}

/** Every vertex stays, and the ranks are scaled at the end to a mean of 1. */
export function graphxRanks(edges: Edges, limit: number, rounds: number): Float64Array {
  const present = new Uint8Array(limit);
  for (const [source, target] of edges()) present[source] = present[target] = 1;
  const scores = leakyRanks(edges, limit, rounds, (id) => present[id] === 1);
  const factor = present.reduce((sum, one) => sum + one, 0) / scores.reduce((sum, score) => sum + score, 0);
  return scores.map((score) => score * factor);
}
