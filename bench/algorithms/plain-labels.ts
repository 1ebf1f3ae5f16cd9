import type { Input } from './input.js';

/** Synchronous label propagation by its definition, since no peer has it. */
export function plainLabels({ order, sources, targets }: Input, rounds: number): number[] {
  const neighbours = Array.from({ length: order }, (): number[] => []);
  sources.forEach((source, i) => {
    neighbours[source].push(targets[i]);
    neighbours[targets[i]].push(source);
  });
  const votes = new Int32Array(order);
  const commonest = (voters: number[], labels: number[]): number => {
    let best = labels[voters[0]];
    for (const voter of voters) {
      const label = labels[voter];
      if (++votes[label] > votes[best] || (votes[label] === votes[best] && label < best)) best = label;
    }
    for (const voter of voters) votes[labels[voter]] = 0;
    return best;
  };
  let labels = neighbours.map((_, id) => id);
  for (let round = 0; round < rounds; round++) labels = neighbours.map((voters) => commonest(voters, labels));
  return labels;
}
