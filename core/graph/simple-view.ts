import type { PlanNode } from '../plan/node.js';
import { operatorsIn } from '../plan/operator.js';
import type { Graph, GraphLayout } from './graph.js';
import { outEdgesOf } from './out-edges.js';
import type { Workbench } from './workbench.js';

const simplifying = operatorsIn<typeof import('./build/simplifying.js')>('build/simplifying.js', import.meta.url);

/** A partition of a graph without weights, self-loops and repeated edges, with each edge listed at both ends. */
export interface SimpleBlock {
  /** The links of row `r` lie from `offsets[r]` up to `offsets[r + 1]`. */
  readonly offsets: Uint32Array;
  /** One for each distinct neighbour: twice its index, plus 1 if the graph is directed and edges lead both ways. */
  readonly links: Int32Array;
  /** By row, the edges that the links stand for: two for a link that leads both ways. */
  readonly degrees: Int32Array;
}

const built = new WeakMap<GraphLayout, PlanNode>();

/** One stored `SimpleBlock` for each partition. It is built on first use, and stays with the graph. */
export async function simpleViewOf<V>(bench: Workbench, graph: Graph<V>): Promise<PlanNode> {
  const { layout, directed, order } = graph;
  const known = built.get(layout);
  if (known) return known;
  const sides = directed ? [layout.blocks, await outEdgesOf(bench, graph)] : [layout.blocks];
  const { node } = await bench.store({
    label: 'simple graph',
    operator: simplifying('simplify', { starts: layout.starts, order }),
    inputs: sides.map((side) => ({ node: side })),
  });
  built.set(layout, bench.keep(node));
  return node;
}
