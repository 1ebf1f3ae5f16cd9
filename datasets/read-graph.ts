import { checkBoolean, checkOptions } from '../core/arguments.js';
import { type Context, schedulerOf } from '../core/context.js';
import { InputError } from '../core/files/input-error.js';
import { type FileEntry, listFiles } from '../core/files/list-files.js';
import { inEncoding } from '../core/files/named-encoding.js';
import { type FileSplit, planSplits, wholeFile } from '../core/files/splits.js';
import { buildGraph, bytesForOneTask } from '../core/graph/build/build-graph.js';
import type { SplitSummary } from '../core/graph/build/split-writer.js';
import { checkGraphOptions, type GraphOptions } from '../core/graph/from-edges.js';
import type { Graph } from '../core/graph/graph.js';
import { type Stored, Workbench } from '../core/graph/workbench.js';
import { operatorsIn } from '../core/plan/operator.js';
import type { SplitReport } from './delimited/scan-records.js';
import type { EdgeListLayout, EdgeListOptions } from './edge-list/layout.js';
import { planEdgeList } from './edge-list/plan-edge-list.js';
import type { TextSplit } from './edge-list/scan-split.js';
import { planVertexList, type VertexListLayout } from './edge-list/vertex-list.js';

const scanning = operatorsIn<typeof import('./edge-list/scan-split.js')>('edge-list/scan-split.js', import.meta.url);

/** A smaller split would cost more in merging its vertices than it saves. */
const LEAST_SPLIT_BYTES = 2 ** 20;

export interface ReadGraphOptions extends GraphOptions, Omit<EdgeListOptions, 'directed'> {
  /** A file of ids that are vertices even if no edge names them. */
  readonly vertices?: string | undefined;
  /** Such as `windows-1251`, `gbk` or `shift_jis`. Unicode and Windows-1252 need not be named. */
  readonly encoding?: string | undefined;
}

type PlannedFile = { readonly file: FileEntry } & (
  | { readonly edges: EdgeListLayout }
  | { readonly vertices: VertexListLayout }
);

const OPTIONS = [
  'directed',
  'weight',
  'source',
  'target',
  'vertices',
  'format',
  'header',
  'separator',
  'decimal',
  'encoding',
  'numPartitions',
  'signal',
] as const;

/**
 * Reads a graph from a file, a folder or a glob. Ids are numbers if all are plain safe integers, and otherwise strings
 * as written; give `V` if you know which. Whatever rests on a guess is told in a `note` event of the context.
 */
export async function readGraph<V extends number | string = number | string>(
  sc: Context,
  path: string,
  options: ReadGraphOptions = {},
): Promise<Graph<V>> {
  const scheduler = schedulerOf(sc, 'readGraph');
  checkGraphOptions(checkOptions(options, 'readGraph', OPTIONS));
  if (options.header !== undefined) checkBoolean(options.header, 'header');
  const filesOf = (pattern: string): FileEntry[] => inEncoding(listFiles(pattern), options.encoding);
  const edgeFiles = filesOf(path).map((file) => ({ file, edges: planEdgeList(file, options) }));
  const vertexFiles = options.vertices === undefined ? [] : filesOf(options.vertices);
  const files: PlannedFile[] = [...edgeFiles, ...vertexFiles.map((file) => ({ file, vertices: planVertexList(file) }))];
  const directed = options.directed ?? agreed(edgeFiles, 'directed') ?? true;
  agreed(edgeFiles, 'weighted');

  return Workbench.use(scheduler, { action: 'readGraph', signal: options.signal }, async (bench) => {
    const splits = await scan(bench, files, directed);
    const reports = splits.reports.map(({ report }) => report);
    const problem = reports.find((report) => report.problem)?.problem;
    if (problem) throw new InputError(problem.message, problem);
    const told = [...files.map((each) => ('edges' in each ? each.edges : each.vertices)), ...reports];
    for (const note of new Set(told.flatMap(({ notes }) => notes))) scheduler.events.note(note);
    return buildGraph(bench, splits, { directed, numPartitions: options.numPartitions, idsAreText: true });
  });
}

function agreed(
  files: readonly { file: FileEntry; edges: EdgeListLayout }[],
  fact: 'directed' | 'weighted',
): boolean | undefined {
  const telling = files.filter(({ edges }) => !edges.empty);
  const [yes, no] = [true, false].map((value) => telling.find(({ edges }) => edges[fact] === value));
  if (!yes || !no) return telling[0]?.edges[fact];
  const option = fact === 'directed' ? 'directed (--undirected)' : 'weight (--weight or --unweighted)';
  throw new InputError(`${yes.file.name} is ${fact}, but ${no.file.name} is not. Settle it with the option ${option}`);
}

/** Parses the files in parallel. One that turns out to have line breaks inside quotes is parsed again, in one piece. */
async function scan(
  bench: Workbench,
  files: readonly PlannedFile[],
  directed: boolean,
  inOnePiece: ReadonlySet<FileEntry> = new Set(),
): Promise<Stored<SplitSummary<SplitReport>>> {
  const { scheduler } = bench;
  const total = files.reduce((sum, { file }) => sum + file.size, 0);
  const threads = scheduler.settings.defaultParallelism;
  const wanted = Math.ceil(total / bytesForOneTask(scheduler) / threads) * threads;
  const splitBytes = Math.max(LEAST_SPLIT_BYTES, Math.ceil(total / (wanted || 1)));
  const splitsOf = (file: FileEntry): FileSplit[] =>
    inOnePiece.has(file) ? [wholeFile(file)] : planSplits([file], 1, splitBytes);
  const splits = files.flatMap(({ file, ...layout }) =>
    splitsOf(file).map((split): TextSplit => ({ split, ...layout })),
  );
  const stored = await bench.store<SplitSummary<SplitReport>>({
    label: 'readGraph',
    operator: scanning('scanSplit', directed),
    numPartitions: splits.length,
    files: splits.map(({ split }) => split.file),
    source: (i) => ({ payload: splits[i], bytes: splits[i].split.end - splits[i].split.start }),
  });
  const again = splits.filter((_, i) => stored.reports[i].report.needsWholeFile).map(({ split }) => split.file);
  if (again.length === 0) return stored;
  bench.drop(stored.node);
  return scan(bench, files, directed, new Set([...inOnePiece, ...again]));
}
