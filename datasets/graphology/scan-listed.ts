import type { Stream } from '../../core/fuse/stream.js';
import { SplitWriter } from '../../core/graph/build/split-writer.js';
import type { Call } from '../../core/plan/operator.js';
import { feed, type ListedGraph } from '../documents/listed-graph.js';

/** The operator that makes a split of a graph that the driver listed. */
export function scanListed(directed: boolean, { payload, partition, task }: Call<ListedGraph>): Stream {
  const writer = new SplitWriter(task, partition, directed);
  feed(payload, writer, directed, (key) => key);
  writer.finish(null);
  return [];
}
