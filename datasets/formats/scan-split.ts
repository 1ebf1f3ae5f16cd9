import type { ReadTally } from '../../core/files/read-bytes.js';
import type { FileSplit } from '../../core/files/splits.js';
import type { Stream } from '../../core/fuse/stream.js';
import { SplitWriter } from '../../core/graph/build/split-writer.js';
import type { EdgeSink } from '../../core/graph/edge-sink.js';
import type { Call } from '../../core/plan/operator.js';
import type { SplitReport } from '../delimited/scan-records.js';
import { readEdges } from '../edge-list/read-edges.js';
import { readVertices } from '../edge-list/vertex-list.js';
import { bothWays } from './both-ways.js';
import { readEntries } from './matrix-entries.js';

type Reader<Layout> = (
  split: FileSplit,
  layout: Layout,
  sink: EdgeSink,
  tally: ReadTally,
) => SplitReport | Promise<SplitReport>;

const READERS = { edgeList: readEdges, vertexList: readVertices, matrix: readEntries };

type Readers = typeof READERS;

/** A reader's name, and all that it needs to read any split of a file. Plain data. */
export type Reading = {
  [Name in keyof Readers]: { readonly reader: Name; readonly layout: Parameters<Readers[Name]>[1] };
}[keyof Readers];

export interface SplitJob {
  readonly split: FileSplit;
  readonly reading: Reading;
  readonly directed: boolean;
  readonly symmetric: boolean;
}

export interface ScanReport extends SplitReport {
  /** The edges as the file lists them, before any was turned into two. */
  readonly listed: number;
}

/** The operator that parses a split of any format, in a worker. */
export async function scanSplit(_: null, { payload, partition, task }: Call<SplitJob>): Promise<Stream> {
  const { split, reading, directed, symmetric } = payload;
  const writer = new SplitWriter(task, partition, directed);
  const sink = symmetric && directed ? bothWays(writer) : writer;
  let listed = 0;
  const counting: EdgeSink = {
    codeOf: (id) => sink.codeOf(id),
    encode: (ids, count) => sink.encode(ids, count),
    add(sources, targets, weights, count): void {
      listed += count;
      sink.add(sources, targets, weights, count);
    },
  };
  const read = READERS[reading.reader] as Reader<Reading['layout']>;
  const report = await read(split, reading.layout, counting, task.tally);
  writer.finish<ScanReport>({ ...report, listed });
  return [];
}
