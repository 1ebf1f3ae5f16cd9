// What a file format implements for writing.
import type { Values } from '../../../core/block/column.js';
import type { Field } from './shape.js';

/** Some rows, as the values of each column. They are valid only until the next are asked for. */
export type Rows = readonly Values[];

/** Makes the bytes of one file. It is given rows at least once, though maybe none at a time. */
export type Encoder = (rows: Iterable<Rows>, write: (bytes: Uint8Array) => void) => void | Promise<void>;

/** A format with the user's options for it, as plain data. */
export type FileStyle = ParquetStyle | CsvStyle | JsonlStyle;

export interface ParquetStyle {
  readonly format: 'parquet';
  readonly compression: 'snappy' | 'zstd' | 'gzip' | 'none';
}

export interface JsonlStyle {
  readonly format: 'jsonl';
  readonly compression: 'gzip' | 'none';
}

export interface CsvStyle {
  readonly format: 'csv';
  readonly compression: 'gzip' | 'none';
  readonly header: boolean;
  readonly separator: string;
  readonly escapeFormulas: boolean;
}

/** Loads a format's code, and its libraries, on first use. */
export async function openEncoder(style: FileStyle, fields: readonly Field[]): Promise<Encoder> {
  if (style.format === 'parquet') return (await import('./parquet-encoder.js')).parquetEncoder(style, fields);
  const { csvEncoder, jsonlEncoder } = await import('./text-encoders.js');
  return style.format === 'csv' ? csvEncoder(style, fields) : jsonlEncoder(style, fields);
}

/** How the names of a style's files end, as in Spark. */
export function extensionOf({ format, compression }: FileStyle): string {
  const codec = compression === 'none' ? '' : compression === 'gzip' ? '.gz' : `.${compression}`;
  return format === 'parquet' ? `${codec}.parquet` : `.${format}${codec}`;
}
