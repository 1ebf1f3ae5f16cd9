import { printable } from './printable.js';

export type Cell = string | number;
export type Row = readonly Cell[];

export const FORMATS = ['table', 'csv', 'json'] as const;
export type Format = (typeof FORMATS)[number];

export interface Rendering {
  readonly columns: readonly string[];
  /** Leave CSV text as it is, even where a spreadsheet would run it. */
  readonly raw: boolean;
  note(message: string): void;
}

type Rows = Iterable<Row> | AsyncIterable<Row>;

const PIECE = 2 ** 16;
const WIDEST_PADDING = 60;

/** The rows as text, in pieces. */
export async function* render(format: Format, rows: Rows, how: Rendering): AsyncIterable<string> {
  if (format === 'table') {
    const all: Row[] = [];
    for await (const row of rows) all.push(row);
    yield await table(how.columns, all);
    return;
  }
  const writer = format === 'csv' ? csvWriter(how) : jsonWriter(how);
  let text = writer.start;
  for await (const row of rows) {
    text += writer.row(row);
    if (text.length < PIECE) continue;
    yield text;
    text = '';
  }
  yield text + writer.end();
}

interface Writer {
  readonly start: string;
  row(row: Row): string;
  end(): string;
}

/** A signed number is left alone: a spreadsheet reads it as that number. */
const FORMULA = /^(?![+-]\d+(\.\d+)?$)(\s*[=+\-@]|[\t\r])/;

function csvWriter({ columns, raw, note }: Rendering): Writer {
  let neutralised = 0;
  const field = (cell: Cell): string => {
    if (typeof cell === 'number') return String(cell);
    const isFormula = !raw && FORMULA.test(cell);
    if (isFormula) neutralised++;
    const text = isFormula ? `'${cell}` : cell;
    return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  return {
    start: `${columns.join(',')}\n`,
    row: (row) => `${row.map(field).join(',')}\n`,
    end(): string {
      if (neutralised > 0) {
        note(
          `a ' was put before ${neutralised} of the ids, which a spreadsheet would run as formulas; --raw leaves them as they are`,
        );
      }
      return '';
    },
  };
}

/** JSON has no Infinity, which comes out as null. */
function jsonWriter({ columns }: Rendering): Writer {
  let count = 0;
  const fields = (row: Row): string => columns.map((name, i) => `"${name}": ${JSON.stringify(row[i])}`).join(', ');
  return {
    start: '[',
    row: (row) => `${count++ === 0 ? '' : ','}\n  { ${fields(row)} }`,
    end: () => (count === 0 ? ']\n' : '\n]\n'),
  };
}

async function table(columns: readonly string[], rows: readonly Row[]): Promise<string> {
  const laidOut = await Promise.all(
    columns.map((name, j) => {
      const cells = rows.map((row) => row[j]);
      const numeric = j > 0 && cells.every((cell) => typeof cell === 'number');
      const texts = numeric ? aligned(cells as number[]) : cells.map((cell) => printable(String(cell)));
      return padded([name, ...texts], numeric ? 'right' : 'left');
    }),
  );
  const line = (i: number): string => laidOut.map((texts) => texts[i]).join('  ');
  return laidOut[0].map((_, i) => `${line(i).trimEnd()}\n`).join('');
}

/** On a terminal an accent may take no cell and a Chinese character takes two. ASCII needs no library to measure. */
async function padded(texts: readonly string[], side: 'left' | 'right'): Promise<string[]> {
  const isAscii = texts.every((text) => /^\p{ASCII}*$/u.test(text));
  const measure = isAscii ? (text: string): number => text.length : (await import('string-width')).default;
  const widths = texts.map((text) => measure(text));
  const widest = widths.reduce((most, width) => Math.max(most, Math.min(width, WIDEST_PADDING)), 0);
  return texts.map((text, i) => {
    const gap = ' '.repeat(Math.max(0, widest - widths[i]));
    return side === 'left' ? text + gap : gap + text;
  });
}

/** Six decimals, or as many as show four digits of the smallest. */
function aligned(numbers: readonly number[]): string[] {
  if (numbers.every((value) => Number.isInteger(value) || !Number.isFinite(value))) return numbers.map(String);
  const least = numbers.reduce((small, value) => (value === 0 ? small : Math.min(small, Math.abs(value))), 1);
  const decimals = Math.min(15, Math.max(6, 3 - Math.floor(Math.log10(least))));
  return numbers.map((value) => value.toFixed(decimals));
}
