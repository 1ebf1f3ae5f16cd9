import { readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { type Context, readGraph } from 'shuffless';
import { askPython, sharedData } from './peer.js';

export interface GraphFile {
  path: string;
  directed: boolean;
  /** A CSV file's source, target and weight. */
  columns?: [string, string, string];
}

/** Every edge list of the shared data. users.txt is a table of names. */
export const edgeLists = readdirSync(sharedData('graphs'), { recursive: true, encoding: 'utf8' })
  .filter((name) => /\.txt(\.gz)?$/.test(name) && basename(name) !== 'users.txt')
  .map((name) => sharedData(`graphs/${name}`));

export function read(sc: Context, { path, directed, columns }: GraphFile) {
  const [source, target, weight] = columns ?? [];
  return readGraph(sc, path, { directed, source, target, weight });
}

/** For each question, NetworkX's value for every vertex. The algorithms are those of networkx_answers.py. */
export async function askNetworkX(graph: GraphFile, questions: { algorithm: string; options?: object }[]) {
  const script = new URL('networkx_answers.py', import.meta.url);
  const answers = await askPython<[number | string, number | null][][]>(script, { graph, questions });
  return answers.map((pairs) => new Map(pairs.map(([vertex, value]) => [vertex, value ?? Infinity])));
}
