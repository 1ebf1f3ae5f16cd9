// The operators that move each edge to the partition of its source, and lay the edges out there.
import { type Stream, single } from '../../fuse/stream.js';
import type { Call } from '../../plan/operator.js';
import { type Adjacency, blockOf, type GraphBlock } from '../blocks.js';
import { PartitionFinder } from '../partition-finder.js';
import { EdgeRouter, receiveEdges } from './edge-router.js';

export function route({ starts, weighted }: { starts: readonly number[]; weighted: boolean }, call: Call): Stream {
  const router = new EdgeRouter(call.task, starts, weighted);
  routeBack(blockOf<Adjacency>(call.inputs[0]), starts[call.partition], new PartitionFinder(starts), router);
  router.finish();
  return [];
}

function routeBack(block: Adjacency, start: number, finder: PartitionFinder, router: EdgeRouter): void {
  const { offsets, neighbours, weights } = block;
  const weighted = weights.length > 0;
  for (let row = 0, edge = 0; row + 1 < offsets.length; row++) {
    for (const end = offsets[row + 1] | 0; edge < end; edge++) {
      const source = neighbours[edge];
      const home = finder.partitionOf(source);
      router.add(home, source - finder.starts[home], start + row, weighted ? weights[edge] : 1);
    }
  }
}

export function* layOut(weighted: boolean, { inputs, task }: Call): Stream {
  yield single(receiveEdges(inputs[1], blockOf<GraphBlock>(inputs[0]).outDegrees, weighted, task));
}
