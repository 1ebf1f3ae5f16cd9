// Shortest paths as a user would write them: a vertex that finds a shorter way tells its neighbours.
import { createContext, graphFromEdges, pregel } from 'shuffless';

const roads: [string, string, number][] = [
  ['Oslo', 'Bergen', 463],
  ['Oslo', 'Trondheim', 494],
  ['Bergen', 'Trondheim', 697],
  ['Trondheim', 'Bodø', 704],
];

const sc = createContext();
const graph = await graphFromEdges(sc.parallelize(roads), { directed: false });
const { values: distances, iterations } = await pregel(graph, {
  initial: (city) => (city === 'Bergen' ? 0 : Infinity),
  active: (distance) => distance === 0,
  send: ({ fromValue, weight }) => fromValue + weight,
  merge: Math.min,
  update: (distance, offer) => Math.min(distance, offer),
});
console.log(await distances.collectAsMap(), `after ${iterations} rounds`);
await sc.close();
