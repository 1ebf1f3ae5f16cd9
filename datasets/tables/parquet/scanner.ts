// Runs in workers: from a split of a file to batches.
import type { ColumnMetaData, RowGroup } from 'hyparquet';
import { OpenFile } from '../../../core/files/open-file.js';
import { type Condition, mayMatch } from '../conditions.js';
import type { Batch, Scanner, ScanRequest } from '../format.js';
import { type Agreed, checkAgreement } from './agreement.js';
import { loadCodecs } from './codecs.js';
import type { FileColumn, Reading } from './fields.js';
import { faultIn, readFooter } from './footer.js';
import { assemble } from './nested.js';
import { readPages } from './pages.js';
import { statisticsOf } from './statistics.js';
import { nulls, type Stretch, vectorOf, zipColumns } from './vectors.js';

export interface ScanArgs {
  readonly reading: Reading;
  readonly agreed: Agreed;
}

export async function openScanner(args: ScanArgs): Promise<Scanner> {
  await loadCodecs();
  return (request) => scan(request, args);
}

function* scan({ split, columns, conditions, tally }: ScanRequest, { reading, agreed }: ScanArgs): Generator<Batch> {
  const { name } = split.file;
  const open = new OpenFile(split.file, tally);
  // A file counts once, however many splits it has.
  if (split.start > 0) tally.filesRead--;
  try {
    const footer = readFooter(open, name, reading);
    checkAgreement(footer.columns, agreed, name);
    const byName = new Map(footer.columns.map((column) => [column.name, column]));
    for (const group of footer.row_groups) {
      const rows = Number(group.num_rows);
      const middle = rows === 0 ? -1 : middleOf(group, split.file.size);
      if (middle < split.start || middle >= split.end) continue;
      if (!conditions.every((condition) => mayHold(condition, byName.get(condition.column), group))) continue;
      const read = (column?: FileColumn): Iterator<Stretch> =>
        column ? readColumn(open, name, column, group) : nulls(rows);
      yield* zipColumns(
        columns.map((column) => read(byName.get(column.name))),
        rows,
      );
    }
  } catch (error) {
    throw faultIn(name, error);
  } finally {
    open.close();
  }
}

function chunkOf(group: RowGroup, index: number): ColumnMetaData {
  const chunk = group.columns[index];
  if (chunk?.file_path) throw new Error(`its data is in another file, ${chunk.file_path}`);
  if (!chunk?.meta_data) throw new Error('a row group does not describe a column, which may be encrypted');
  return chunk.meta_data;
}

/** Some writers give 0 for the place of a page that is not there. */
function startOf({ dictionary_page_offset: dictionary, data_page_offset: data }: ColumnMetaData): number {
  return Number(dictionary && (dictionary < data || !data) ? dictionary : data);
}

/** As in Spark, a row group belongs to the split that has its middle byte. */
function middleOf(group: RowGroup, fileSize: number): number {
  const bytes = group.columns.reduce((sum, _, i) => sum + Number(chunkOf(group, i).total_compressed_size), 0);
  const middle = bytes === 0 ? 0 : startOf(chunkOf(group, 0)) + Math.floor(bytes / 2);
  if (!(middle >= 0 && middle < fileSize)) throw new Error('a row group lies outside the file');
  return middle;
}

function mayHold(condition: Condition, column: FileColumn | undefined, group: RowGroup): boolean {
  const rows = Number(group.num_rows);
  if (column === undefined) return mayMatch(condition, { rows, nulls: rows });
  return mayMatch(condition, statisticsOf(column, chunkOf(group, column.firstChunk), rows));
}

function* readColumn(open: OpenFile, file: string, column: FileColumn, group: RowGroup): Generator<Stretch> {
  try {
    const pages = column.leaves.map((leaf, i) => {
      const chunk = chunkOf(group, column.firstChunk + i);
      const [start, length] = [startOf(chunk), Number(chunk.total_compressed_size)];
      if (!(start >= 0 && start + length <= open.size)) throw new Error('it lies outside the file');
      if (leaf.repetition === 0 && chunk.num_values !== group.num_rows) throw new Error('its count of rows is wrong');
      return readPages(open.read(start, length), chunk.codec, Number(chunk.num_values), leaf);
    });
    if (column.isNested) yield* assemble(column, pages, Number(group.num_rows));
    else for (const page of pages[0]) yield { length: page.length, vector: vectorOf(page, column.leaves[0].meaning) };
  } catch (error) {
    throw faultIn(file, error, column.name);
  }
}
