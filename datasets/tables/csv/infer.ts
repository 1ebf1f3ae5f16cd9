import type { FileEntry } from '../../../core/files/list-files.js';
import { inEncoding } from '../../../core/files/named-encoding.js';
import { untallied } from '../../../core/files/read-bytes.js';
import { wholeFile } from '../../../core/files/splits.js';
import { excerpt } from '../../delimited/excerpt.js';
import type { FieldSplitter } from '../../delimited/field-splitter.js';
import { type DecimalMark, isAmbiguous } from '../../delimited/numbers.js';
import { scanChunks } from '../../delimited/scan-records.js';
import { smallInteger } from '../../edge-list/vertex-id.js';
import type { TableFiles } from '../format.js';
import type { TableColumn } from '../schema.js';
import { plainTime } from '../text/dates.js';
import { agreed, Evidence } from '../text/evidence.js';
import { dateSpelling, settledType } from '../text/options.js';
import { sampleFiles } from '../text/sample.js';
import type { TextColumn } from '../text/values.js';
import { type CsvLayout, type CsvShape, layoutOf } from './layout.js';
import type { ReadCsvOptions } from './options.js';
import { CsvRows } from './rows.js';

const GUESSED_ENCODING =
  'text that is not UTF-8 was read as Windows-1252; if it looks wrong, pass encoding, such as windows-1251 or gbk';

/** Gives each column its type and spelling: from the schema, or else the saved one, or else the first rows. */
export function typeColumns(
  table: TableFiles,
  shape: CsvShape,
  schema: readonly TableColumn[],
  options: ReadCsvOptions,
  notes: Set<string>,
): TextColumn[] {
  const { inferSchema = true } = options;
  const typeIn = (columns: readonly TableColumn[] | undefined, name: string): TableColumn['type'] | undefined =>
    columns?.find((column) => column.name === name)?.type;
  const known = shape.names.map((name) => {
    const saved = inferSchema ? typeIn(table.saved, name) : 'string';
    return typeIn(schema, name) ?? (saved && settledType(saved, true, options));
  });
  const sample = new Sample(shape, options, notes);
  const needsSample = table.saved === undefined || known.includes(undefined);
  const sawAll = needsSample && sampleFiles(table.files, (file) => sample.read(file), options.sampleBytes).isComplete;
  const { evidence, separator } = sample;
  const decimal = options.decimal ?? agreed(evidence.map((each) => each.decimal));
  const dateOrder = agreed(evidence.map((each) => each.dateOrder));
  return shape.names.map((name, i) => {
    const seen = evidence[i];
    const mark = seen.decimal ?? decimal;
    const type = known[i] ?? settledType(seen.type(mark), sawAll, options);
    if (known[i] === undefined && !seen.hasValues && !sawAll) {
      notes.add(
        `${table.name}: column ${excerpt(name)} has no value in the rows sampled, and is read as text; schema gives it another type`,
      );
    }
    if (type === 'number' && mark === undefined && /[\t|]/.test(separator) && sample.hasDoubtfulPoint[i]) {
      notes.add(
        `${table.name}: numbers such as 1.234 were read as decimals; if the point groups thousands, pass decimal: ','`,
      );
    }
    const spelling = {
      decimal: mark,
      doubtsPoint: separator === ';',
      ...dateSpelling(seen.dateOrder ?? dateOrder, options),
    };
    return { name, type, inferred: known[i] === undefined, ...spelling };
  });
}

class Sample {
  readonly evidence: Evidence[];
  readonly hasDoubtfulPoint: boolean[] = [];
  separator = ',';

  constructor(
    private readonly shape: CsvShape,
    private readonly options: ReadCsvOptions,
    private readonly notes: Set<string>,
  ) {
    const marks: DecimalMark[] = options.decimal ? [options.decimal] : ['.', ','];
    this.evidence = shape.names.map(() => new Evidence(marks));
  }

  *read(entry: FileEntry): Iterable<number> {
    const [file] = inEncoding([entry], this.options.encoding);
    const layout = layoutOf(file, this.shape);
    this.separator = layout.separator;
    const rows: CsvRows = new CsvRows(layout, (fields) => {
      for (let i = 0; i < layout.places.length; i++)
        if (layout.places[i] >= 0) this.take(fields, i, layout, rows.notes);
    });
    for (const offset of scanChunks(wholeFile(file), layout, rows, untallied())) {
      for (const note of rows.notes) this.notes.add(`${file.name}: ${note}`);
      yield offset + 1;
    }
  }

  private take(fields: FieldSplitter, column: number, layout: CsvLayout, notes: Set<string>): void {
    const field = layout.places[column];
    const evidence = this.evidence[column];
    const { bytes } = fields;
    const [start, end] = [fields.starts[field], fields.ends[field]];
    const isQuoted = fields.quoted[field] && layout.quotes !== 'all';
    if (!isQuoted && smallInteger(bytes, start, end) >= 0) {
      evidence.addInteger();
    } else if (!isQuoted && !Number.isNaN(plainTime(bytes, start, end))) {
      evidence.addTime(end - start > 10);
    } else if (start < end && !(evidence.isText && isAscii(bytes, start, end))) {
      const text = fields.text(field);
      if (fields.isGuessed(field, text)) notes.add(GUESSED_ENCODING);
      // An engine writes no separator into a number. Other writers quote what holds one; needless quotes mark text.
      const isMarked = isQuoted && (layout.verbatim ? !this.options.decimal : !text.includes(layout.separator));
      if (isMarked && layout.quotes === 'none') evidence.addText();
      else if (isMarked) evidence.ruleOutNumbers();
      evidence.add(text);
      this.hasDoubtfulPoint[column] ||= isAmbiguous(text);
    }
  }
}

function isAscii(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (bytes[at] >= 0x80) return false;
  return true;
}
