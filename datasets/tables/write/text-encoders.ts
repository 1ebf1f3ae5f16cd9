import { types } from 'node:util';
import { gzipSync } from 'node:zlib';
import { isFormula, quoted } from '../../../core/display/csv-field.js';
import type { CsvStyle, Encoder, JsonlStyle, Rows } from './encoder.js';
import { type Field, type Shape, unwritable } from './shape.js';
import { scalarText } from './value-text.js';

/** Text is written, and compressed as a gzip member of its own, in pieces of about this many characters. */
const PIECE_LENGTH = 2 ** 20;

/** A word, or words with no digit: nothing that is a number, a date, a comment or a separator to any reader. */
const PLAIN = /^\p{L}(?:[\p{L}\d_]*|[\p{L} ]*\p{L})$/u;
const KEYWORD = /^(?:true|false|null|none|nan|na|inf|infinity)$/i;

function linesEncoder(compression: string, start: string, lineOf: (rows: Rows, row: number) => string): Encoder {
  return (all, write) => {
    let piece = start;
    const flush = (): void => {
      write(compression === 'gzip' ? gzipSync(piece) : Buffer.from(piece));
      piece = '';
    };
    for (const rows of all) {
      for (let row = 0; row < rows[0].length; row++) {
        if (piece.length >= PIECE_LENGTH) flush();
        piece += lineOf(rows, row);
      }
    }
    flush();
  };
}

/** JSON has no NaN, time or bytes: as in Spark, they are strings. `onInexact` hears of what will not come back. */
function jsonText(value: unknown, shape: Shape, onInexact?: (value: unknown) => void): string {
  if (value === null || value === undefined) return 'null';
  if (typeof value === 'string' || typeof value === 'boolean') return JSON.stringify(value);
  if (typeof value === 'number' && Number.isFinite(value)) return numberText(value, shape);
  if (typeof value !== 'object' || types.isDate(value) || types.isUint8Array(value)) {
    onInexact?.(value);
    return typeof value === 'bigint' ? String(value) : `"${scalarText(value, shape)}"`;
  }
  const inner = (item: unknown): string => jsonText(item, 'json', onInexact);
  if (Array.isArray(value)) return `[${Array.from(value, inner).join(',')}]`;
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return `{${entries.map(([name, item]) => `${JSON.stringify(name)}:${inner(item)}`).join(',')}}`;
}

/** With a point, an engine that guesses types from one file does not take a column of fractions for integers. */
function numberText(value: number, shape: Shape): string {
  const text = scalarText(value, shape);
  return shape === 'number' && /^-?\d+$/.test(text) ? `${text}.0` : text;
}

/** An object a line, with every column. */
export function jsonlEncoder({ compression }: JsonlStyle, fields: readonly Field[]): Encoder {
  const labels = fields.map(({ name }, i) => `${i === 0 ? '{' : ','}${JSON.stringify(name)}:`);
  return linesEncoder(compression, '', (rows, row) => {
    let line = '';
    for (let i = 0; i < fields.length; i++) line += labels[i] + jsonText(rows[i][row], fields[i].shape);
    return `${line}}\n`;
  });
}

/** RFC 4180, in which null is an empty field, and text that could be read as anything else is quoted. */
export function csvEncoder(style: CsvStyle, fields: readonly Field[]): Encoder {
  const { separator, escapeFormulas } = style;
  const textCell = (text: string): string => {
    if (PLAIN.test(text) && !KEYWORD.test(text)) return text;
    return quoted(escapeFormulas && isFormula(text) ? `'${text}` : text);
  };
  const cells = fields.map(({ name, shape }): ((value: unknown) => string) => {
    const refuse = (value: unknown): never => {
      throw unwritable(name, value, 'among nested or mixed values, where CSV could not give it back. Use Parquet');
    };
    if (shape === 'json' || typeof shape === 'object') return (value) => quoted(jsonText(value, 'json', refuse));
    if (shape === 'number') return (value) => numberText(value as number, shape);
    if (shape === 'string' || shape === 'binary') return (value) => textCell(scalarText(value, shape));
    return (value) => scalarText(value, shape);
  });
  const header = style.header ? `${fields.map(({ name }) => textCell(name)).join(separator)}\n` : '';
  return linesEncoder(style.compression, header, (rows, row) => {
    let line = '';
    for (let i = 0; i < cells.length; i++) {
      const value = rows[i][row];
      if (i > 0) line += separator;
      if (value !== null && value !== undefined) line += cells[i](value);
    }
    return `${line}\n`;
  });
}
