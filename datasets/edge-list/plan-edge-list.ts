import { invalidOption } from '../../core/arguments.js';
import { withPlace } from '../../core/files/input-error.js';
import type { FileEntry } from '../../core/files/list-files.js';
import { excerpt } from '../delimited/excerpt.js';
import { findHeader } from '../delimited/find-header.js';
import { commonWidth, type Head, type HeadRow, readHead, splitHead } from '../delimited/head.js';
import { checkDecimalMark, isInteger, sniffDecimalMark } from '../delimited/numbers.js';
import { refuseOtherFormats } from '../delimited/other-formats.js';
import { parseSeparator, SEPARATORS, separatorName, sniffSeparator } from '../delimited/separator.js';
import { askedNames, type Columns, chooseColumns } from './choose-columns.js';
import { findColumn, findEnds } from './column-names.js';
import type { EdgeListFormat, EdgeListLayout, EdgeListOptions } from './layout.js';
import { noteOnLookAlikes } from './look-alikes.js';
import { type Declarations, namesInComments, readDeclarations } from './preamble.js';

const FORMAT_SEPARATORS: Readonly<Record<EdgeListFormat, readonly string[]>> = {
  edgelist: SEPARATORS,
  snap: SEPARATORS,
  konect: [' '],
  csv: ['\t', ';', '|', ','],
  tsv: ['\t'],
};

const KONECT_NAMES = ['source', 'target', 'weight', 'timestamp'];
const NO_ROWS: Columns = { source: 0, target: 1, weight: undefined, notes: [] };

/** Works out from the head of a file how to read all of it. Whatever rests on a guess is told in `notes`. */
export function planEdgeList(file: FileEntry, options: EdgeListOptions = {}): EdgeListLayout {
  checkOptions(options);
  const head = readHead(file);
  refuseOtherFormats(head, file.name, 'an edge list');
  const notes: string[] = [];
  const note = (text: string, line?: number): void => {
    notes.push(withPlace(text, { file: file.name, line }));
  };

  const asked = askedNames(options);
  const isHeader = (fields: readonly string[]): boolean =>
    findEnds(fields) !== undefined ||
    (fields.length > 1 && asked.length > 0 && asked.every((name) => findColumn(fields, name) >= 0));
  const separator = chooseSeparator(head, options, isHeader, note);
  const all = splitHead(head, separator);
  const parts = findHeader(all, { file: file.name, separator, header: options.header, minFields: 2, isHeader });
  notes.push(...parts.notes);
  const { header, body } = parts;
  const dataStart = header?.end ?? body[0]?.offset ?? head.offset;
  const unmarked = body.filter(({ kind }) => kind === 'data');
  const rows = (unmarked.length > 0 ? unmarked : body).filter(({ fields }) => fields.length > 1);
  const rowWidth = Math.max(2, commonWidth(rows));

  const above = all.filter(({ offset, kind }) => offset < dataStart && (kind === 'comment' || kind === 'marked'));
  const comments = [...head.comments, ...above.map(({ text }) => text)];
  const declared = readDeclarations(comments);
  const names = header ? headerNames(header, rows) : namesInComments(comments, separator, rowWidth);
  const widest = Math.max(rowWidth, names.length, ...rows.map(({ fields }) => fields.length));
  // KONECT's names serve only to look an option up: whether its third column is a weight depends on the kind.
  const isKonect = declared.weightKind !== undefined && names.length === 0 && asked.length > 0;
  const table = { file: file.name, names: isKonect ? KONECT_NAMES.slice(0, widest) : names, rows, width: widest };
  const isBlank = rows.length === 0 && names.length < 2;
  const columns = isBlank ? NO_ROWS : chooseColumns({ ...table, weightKind: declared.weightKind }, options);
  const { source, target, weight } = columns;
  for (const text of [...columns.notes, ...notesOnDeclarations(declared, options)]) note(text);
  if (parts.inDoubt && names.length === 0 && rows.length > 0 && body[0].kind === 'data') {
    note(`read ${excerpt(body[0].text)} as an edge; if it is a header, pass header: true (--header)`, body[0].line);
  }

  const hasIntegerIds = ({ fields }: HeadRow): boolean => isInteger(fields[source]) && isInteger(fields[target]);
  const edges = rows.filter(({ text }) => text !== header?.text);
  const integerIds = edges.length > 0 && edges.every(hasIntegerIds);
  const ids = edges.flatMap(({ fields }) => [fields[source] ?? '', fields[target] ?? '']);
  const lookAlikes = noteOnLookAlikes(ids);
  if (lookAlikes !== undefined) note(lookAlikes);
  // Beyond a header's columns, a field may be the tail of a name or a number that was split at its comma.
  const trustsRows = header === undefined || (integerIds && weight === undefined);
  return {
    separator,
    dataStart,
    sourceColumn: source,
    targetColumn: target,
    weightColumn: weight,
    weighted: weight !== undefined,
    width: Math.max(trustsRows ? rowWidth : 2, names.length, source + 1, target + 1, (weight ?? 0) + 1),
    columnNames: names,
    decimal:
      options.decimal ??
      (weight === undefined ? undefined : sniffDecimalMark(rows.map(({ fields }) => fields[weight] ?? ''))),
    directed: options.directed ?? declared.directed ?? true,
    bipartite: declared.bipartite,
    integerIds,
    mostlyIntegerIds: ids.filter(isInteger).length > 0.75 * ids.length,
    empty: rows.length === 0,
    notes,
  };
}

function checkOptions({ format, decimal }: EdgeListOptions): void {
  if (format !== undefined && !Object.hasOwn(FORMAT_SEPARATORS, format)) {
    throw invalidOption(`format must be one of ${Object.keys(FORMAT_SEPARATORS).join(', ')}, not '${format}'`);
  }
  checkDecimalMark(decimal);
}

function chooseSeparator(
  head: Head,
  options: EdgeListOptions,
  isHeader: (fields: readonly string[]) => boolean,
  note: (text: string) => void,
): string {
  if (options.separator !== undefined) return parseSeparator(options.separator);
  if (head.declaredSeparator !== undefined) return head.declaredSeparator;
  const { separator, rival } = sniffSeparator(head, FORMAT_SEPARATORS[options.format ?? 'edgelist'], isHeader);
  if (rival !== undefined) {
    const other = separatorName(rival);
    note(
      `the separator was taken to be ${separatorName(separator)}; ` +
        `if it is ${other}, pass separator: '${other}' (--separator ${other})`,
    );
  }
  return separator;
}

/** R's `write.table` starts each row with its quoted number, and gives that column no name. */
function headerNames(header: HeadRow, rows: readonly HeadRow[]): readonly string[] {
  const isNumbered = ({ fields, text }: HeadRow): boolean =>
    fields.length === header.fields.length + 1 && /^"\d+"/.test(text);
  const hasRowLabels =
    rows.length > 0 &&
    rows.every(isNumbered) &&
    rows.every(({ fields }, i) => i === 0 || Number(fields[0]) > Number(rows[i - 1].fields[0]));
  return hasRowLabels ? ['', ...header.fields] : header.fields;
}

function notesOnDeclarations({ bipartite, directed }: Declarations, options: EdgeListOptions): string[] {
  const notes: string[] = [];
  if (bipartite) notes.push("the graph is bipartite and numbers each side apart: ids become 'left:1' and 'right:1'");
  if (directed === false && options.directed === undefined) notes.push('read as undirected, as its first comment says');
  return notes;
}
