import { checkBoolean, checkOptions } from '../core/arguments.js';
import { type Context, schedulerOf } from '../core/context.js';
import { InputError } from '../core/files/input-error.js';
import { type FileEntry, listFiles } from '../core/files/list-files.js';
import { inEncoding } from '../core/files/named-encoding.js';
import { buildGraph } from '../core/graph/build/build-graph.js';
import { checkGraphOptions, type GraphOptions } from '../core/graph/from-edges.js';
import type { Graph } from '../core/graph/graph.js';
import { Workbench } from '../core/graph/workbench.js';
import { planFiles } from './formats/choose-format.js';
import { vertexListPlan } from './formats/delimited-plans.js';
import type { FilePlan, FormatOptions, SourceFile } from './formats/format.js';
import { storageOf } from './formats/opening.js';
import { planParquet } from './formats/parquet.js';
import { scanFiles } from './formats/scan-files.js';

/** The options of `readGraph`. What is left out is worked out from the file. */
export interface ReadGraphOptions extends GraphOptions, Omit<FormatOptions, 'directed'> {
  /** A file of ids that are vertices even if no edge names them. */
  readonly vertices?: string | undefined;
  /** Such as `windows-1251`, `gbk` or `shift_jis`. Unicode and Windows-1252 need not be named. */
  readonly encoding?: string | undefined;
}

/** How a graph's files were read. Plain data. */
export interface GraphSource {
  /** The files of edges come before those of vertices that go with them. */
  readonly files: readonly SourceFile[];
  /** Whether the edges were read as directed. */
  readonly directed: boolean;
  /** Whether weights were read. */
  readonly weighted: boolean;
  /** What rested on a guess. */
  readonly notes: readonly string[];
}

/** A graph that was read from files. */
export type FileGraph<V = number | string> = Graph<V> & {
  /** How its files were read. */
  readonly source: GraphSource;
};

/** The format itself compresses, and fixes the encoding of its text. */
const BINARY = { gzip: false, encoding: 'utf-8' };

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
): Promise<FileGraph<V>> {
  const scheduler = schedulerOf(sc, 'readGraph');
  checkGraphOptions(checkOptions(options, 'readGraph', OPTIONS));
  if (options.header !== undefined) checkBoolean(options.header, 'header');
  const filesOf = (pattern: string): FileEntry[] => inEncoding(listFiles(pattern), options.encoding);
  const plans = (await planParquet(path, options)) ?? planFiles(filesOf(path), options);
  if (options.vertices !== undefined) plans.push(...filesOf(options.vertices).map(vertexListPlan));
  const foreseen = options.directed ?? agreed(plans, 'directed');
  agreed(plans, 'weighted');
  const files = plans.map(({ file, source }) => ({
    path: file.name,
    ...source,
    ...(source.format === 'parquet' ? BINARY : storageOf(file)),
  }));

  return Workbench.use(scheduler, { action: 'readGraph', signal: options.signal }, async (bench) => {
    const { splits, owners } = await scanFiles(bench, plans, foreseen);
    const found = splits.reports.map(({ report }, i) => ({ file: owners[i].file, directed: report.directed }));
    const directed = options.directed ?? agreed([...plans, ...found], 'directed') ?? true;
    const told = [...plans, ...splits.reports.map(({ report }) => report)];
    const notes = [...new Set(told.flatMap((each) => each.notes))];
    for (const note of notes) scheduler.events.note(note);
    const graph = await buildGraph<V>(bench, splits, {
      directed,
      numPartitions: options.numPartitions,
      idsAreText: true,
    });
    return Object.assign(graph, { source: { files, directed, weighted: graph.weighted, notes } });
  });
}

function agreed(
  plans: readonly Pick<FilePlan, 'file' | 'directed' | 'weighted'>[],
  fact: 'directed' | 'weighted',
): boolean | undefined {
  const [yes, no] = [true, false].map((value) => plans.find((plan) => plan[fact] === value));
  if (!yes || !no) return (yes ?? no)?.[fact];
  const option = fact === 'directed' ? 'directed (--undirected)' : 'weight (--weight or --unweighted)';
  throw new InputError(`${yes.file.name} is ${fact}, but ${no.file.name} is not. Settle it with the option ${option}`);
}
