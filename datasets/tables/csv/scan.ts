import { inEncoding } from '../../../core/files/named-encoding.js';
import { fromRecordStart } from '../../delimited/record-start.js';
import { scanChunks } from '../../delimited/scan-records.js';
import type { Batch, Scanner } from '../format.js';
import type { TextColumn } from '../text/values.js';
import { FieldReader } from './field-reader.js';
import { type CsvShape, layoutOf } from './layout.js';
import { CsvRows } from './rows.js';

export interface CsvJob {
  readonly shape: CsvShape;
  /** In the order of the shape's names. */
  readonly columns: readonly TextColumn[];
  readonly encoding: string | undefined;
}

/** Parses splits in a worker, a batch for each chunk of text. */
export function csvScanner({ shape, columns, encoding }: CsvJob): Scanner {
  return function* scan({ split, columns: wanted, tally }): Iterable<Batch> {
    const [file] = inEncoding([split.file], encoding);
    const layout = layoutOf(file, shape);
    const readers = wanted.map(({ name }) => {
      const index = shape.names.indexOf(name);
      return new FieldReader(columns[index], layout.places[index], layout);
    });
    let length = 0;
    const rows = new CsvRows(layout, (fields) => {
      for (let i = 0; i < readers.length; i++) readers[i].read(fields);
      length++;
    });
    for (const _ of scanChunks(fromRecordStart({ ...split, file }, layout), layout, rows, tally)) {
      if (length > 0) yield { length, vectors: readers.map((reader) => reader.take()) };
      length = 0;
    }
  };
}
