import { cpus, totalmem } from 'node:os';

export const MB = 1e6;

export type Row = Readonly<Record<string, string | number>>;

/** Three significant digits, or all that stand before the point. */
export function figure(value: number): string {
  return value.toLocaleString(
    'en',
    Math.abs(value) < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 },
  );
}

/** Prints rows as Markdown, with their field names as the header. Numbers are rounded and aligned to the right. */
export function printTable(title: string, rows: readonly Row[]): void {
  const columns = [...new Set(rows.flatMap(Object.keys))].map((name) => {
    const cells = rows.map((row) => row[name] ?? '');
    const texts = cells.map((cell) => (typeof cell === 'number' ? figure(cell) : cell));
    const width = Math.max(3, name.length, ...texts.map(({ length }) => length));
    const numeric = cells.some((cell) => typeof cell === 'number');
    const rule = (numeric ? ':' : '').padStart(width, '-');
    return [name, rule, ...texts].map((text) => (numeric ? text.padStart(width) : text.padEnd(width)));
  });
  console.log(`\n${title}\n`);
  for (let line = 0; line < rows.length + 2; line++)
    console.log(`| ${columns.map((texts) => texts[line]).join(' | ')} |`);
}

export function printMachine(threads: number): void {
  const hardware = `${cpus()[0]?.model.trim()}, ${figure(totalmem() / 1e9)} GB`;
  console.log(`${hardware}, ${process.platform} ${process.arch}, Node ${process.versions.node}. Threads: ${threads}.`);
}
