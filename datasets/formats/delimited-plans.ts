import type { FileEntry } from '../../core/files/list-files.js';
import type { EdgeListOptions } from '../edge-list/layout.js';
import { planEdgeList } from '../edge-list/plan-edge-list.js';
import { planVertexList } from '../edge-list/vertex-list.js';
import type { FilePlan } from './format.js';

export function edgeListPlan(file: FileEntry, options: EdgeListOptions): FilePlan {
  const layout = planEdgeList(file, options);
  const { separator, columnNames, sourceColumn, targetColumn, weightColumn, directed, weighted, notes } = layout;
  const weight = weightColumn === undefined ? undefined : weightColumn + 1;
  return {
    file,
    reading: { reader: 'edgeList', layout },
    source: {
      format: options.format ?? 'edgelist',
      separator,
      header: columnNames.length > 0 ? columnNames : undefined,
      columns: { source: sourceColumn + 1, target: targetColumn + 1, weight },
    },
    notes,
    ...(layout.empty ? {} : { directed, weighted }),
  };
}

export function vertexListPlan(file: FileEntry): FilePlan {
  const layout = planVertexList(file);
  return { file, reading: { reader: 'vertexList', layout }, source: { format: 'vertices' }, notes: layout.notes };
}
