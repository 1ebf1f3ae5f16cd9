export const MB = 1e6;

export type Row = Readonly<Record<string, string | number>>;

/** Three significant digits, or all that stand before the point. */
export function figure(value: number): string {
  return value.toLocaleString(
    'en',
    Math.abs(value) < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 },
  );
}

/** Prints rows under a title, with their field names as the header. Numbers are rounded and aligned to the right. */
export function printTable(title: string, rows: readonly Row[]): void {
  const columns = [...new Set(rows.flatMap(Object.keys))].map((name) => {
    const cells = rows.map((row) => row[name] ?? '');
    const texts = [name, ...cells.map((cell) => (typeof cell === 'number' ? figure(cell) : cell))];
    const width = Math.max(...texts.map(({ length }) => length));
    const numeric = cells.some((cell) => typeof cell === 'number');
    return texts.map((text) => (numeric ? text.padStart(width) : text.padEnd(width)));
  });
  console.log(`\n${title}`);
  for (let line = 0; line <= rows.length; line++)
    console.log(
      columns
        .map((texts) => texts[line])
        .join('  ')
        .trimEnd(),
    );
}
