// The operators that move each edge to the partition of its target, and lay the edges out there.
import { valuesOf } from '../../block/column.js';
import { borrow } from '../../fuse/pull.js';
import { type Stream, single } from '../../fuse/stream.js';
import type { Call } from '../../plan/operator.js';
import { blockOf, type GraphBlock } from '../blocks.js';
import { EdgeRouter, receiveEdges } from './edge-router.js';
import { type Answer, batchesOf, type Degrees, hasField } from './numbering.js';
import type { EdgeChunk } from './split-writer.js';

interface RouteArgs {
  readonly starts: readonly number[];
  /** How many codes each split has. */
  readonly codes: readonly number[];
  readonly directed: boolean;
  readonly weighted: boolean;
}

export function route({ starts, codes, directed, weighted }: RouteArgs, { inputs, partition, task }: Call): Stream {
  // Index, then partition, by code: side by side, so that one cache miss fetches both.
  const homes = task.scratch(Int32Array, 2 * codes[partition]);
  for (const answer of borrow<Answer>(inputs[1])) learn(answer, starts[answer.partition], homes);
  const router = new EdgeRouter(task, starts, weighted);
  const firsts = Int32Array.from(starts);
  for (const batch of batchesOf(inputs[0], hasField('sources'))) {
    routeChunk(valuesOf(batch, true)[0] as EdgeChunk, homes, firsts, directed, router);
  }
  router.finish();
  return [];
}

function learn({ partition, codes, rows }: Answer, start: number, homes: Int32Array): void {
  for (let i = 0; i < codes.length; i++) {
    homes[2 * codes[i]] = start + rows[i];
    homes[2 * codes[i] + 1] = partition;
  }
}

function routeChunk(
  chunk: EdgeChunk,
  homes: Int32Array,
  starts: Int32Array,
  directed: boolean,
  router: EdgeRouter,
): void {
  const { sources, targets, weights } = chunk;
  const weighted = weights.length > 0;
  for (let i = 0; i < sources.length; i++) {
    const weight = weighted ? weights[i] : 1;
    const source = homes[2 * sources[i]];
    const target = homes[2 * targets[i]];
    const home = homes[2 * targets[i] + 1];
    router.add(home, target - starts[home], source, weight);
    if (directed || source === target) continue;
    const otherHome = homes[2 * sources[i] + 1];
    router.add(otherHome, source - starts[otherHome], target, weight);
  }
}

export function* layOut(weighted: boolean, { inputs, task }: Call): Stream {
  const { inDegrees, outDegrees, outWeights } = blockOf<Degrees>(inputs[0]);
  yield single({ ...receiveEdges(inputs[1], inDegrees, weighted, task), outDegrees, outWeights } satisfies GraphBlock);
}
