import type { FileSplit } from '../../core/files/splits.js';
import type { Stream } from '../../core/fuse/stream.js';
import { SplitWriter } from '../../core/graph/build/split-writer.js';
import type { Call } from '../../core/plan/operator.js';
import type { EdgeListLayout } from './layout.js';
import { readEdges } from './read-edges.js';
import { readVertices, type VertexListLayout } from './vertex-list.js';

export type TextSplit = { readonly split: FileSplit } & (
  | { readonly edges: EdgeListLayout }
  | { readonly vertices: VertexListLayout }
);

/** The operator that parses a split of an edge list, or of a list of vertices, in a worker. */
export function scanSplit(directed: boolean, { payload, partition, task }: Call<TextSplit>): Stream {
  const writer = new SplitWriter(task, partition, directed);
  writer.finish(
    'edges' in payload
      ? readEdges(payload.split, payload.edges, writer, task.tally)
      : readVertices(payload.split, payload.vertices, writer, task.tally),
  );
  return [];
}
