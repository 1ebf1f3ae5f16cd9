import { invalidOption } from '../../core/arguments.js';
import type { FileEntry } from '../../core/files/list-files.js';
import { EDGE_LIST_FORMATS, type EdgeListFormat } from '../edge-list/layout.js';
import { edgeListPlan } from './delimited-plans.js';
import { gexf, graphml, graphologyJson } from './documents.js';
import type { FilePlan, Format, FormatOptions, GraphFormat } from './format.js';
import { graphalytics } from './graphalytics.js';
import { matrixMarket } from './matrix-market.js';
import { openingOf } from './opening.js';

const FORMATS: Readonly<Record<Exclude<GraphFormat, EdgeListFormat | 'parquet'>, Format>> = {
  mtx: matrixMarket,
  graphalytics,
  gexf,
  graphml,
  graphology: graphologyJson,
};

/** Every value of `readGraph`'s option `format`. */
export const graphFormats: readonly GraphFormat[] = [
  ...EDGE_LIST_FORMATS,
  ...(Object.keys(FORMATS) as GraphFormat[]),
  'parquet',
];

/** The format that a file's name stands for, unless that is an edge list. */
export function formatByName(name: string): Format | undefined {
  const plain = name.replace(/\.gz$/i, '');
  return Object.values(FORMATS).find(({ names }) => names.test(plain));
}

function formatByContent(file: FileEntry): Format | undefined {
  const text = openingOf(file);
  return Object.values(FORMATS).find(({ opening }) => opening?.test(text));
}

function isEdgeList(format: GraphFormat): format is EdgeListFormat {
  return !Object.hasOwn(FORMATS, format);
}

function planFile(file: FileEntry, options: FormatOptions): FilePlan[] {
  // A Parquet table is planned as a whole, and never comes here.
  const format = options.format as Exclude<FormatOptions['format'], 'parquet'>;
  if (format === undefined) {
    const found = formatByContent(file) ?? formatByName(file.name);
    return found?.plan(file, options) ?? [edgeListPlan(file, { ...options, format })];
  }
  return isEdgeList(format) ? [edgeListPlan(file, { ...options, format })] : FORMATS[format].plan(file, options);
}

/** A plan for each file, and for those that belong with it. A file that several bring in is read once. */
export function planFiles(files: readonly FileEntry[], options: FormatOptions): FilePlan[] {
  if (options.format !== undefined && !graphFormats.includes(options.format)) {
    throw invalidOption(`format (--input-format) must be one of ${graphFormats.join(', ')}, not '${options.format}'`);
  }
  const plans = files.flatMap((file) => planFile(file, options));
  return [...new Map(plans.map((plan) => [plan.file.path, plan])).values()];
}
