import { createReadStream, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { RDD } from '../index.js';
import type { Row } from './formats.js';
import type { Output } from './output-file.js';
import { tempFolder } from './temp-folder.js';

/** Whether `--output` asks for Parquet. */
export function isParquetName(name: string | undefined): boolean {
  return /\.parquet(\.gz)?$/i.test(name ?? '');
}

/** Writes the rows, in their order, as one Parquet file: the only part of a table in a temporary folder. */
export async function writeParquetFile(
  rows: RDD<Row>,
  columns: readonly string[],
  output: Output,
  tempDir?: string,
): Promise<void> {
  const { writeParquet } = await import('../index.js');
  const table = join(tempFolder(tempDir), 'table');
  const records = rows.map((row) => Object.fromEntries(columns.map((name, i) => [name, row[i]])));
  // With no rows, nothing else would tell the columns.
  const schema = (await rows.isEmpty()) ? Object.fromEntries(columns.map((name) => [name, 'integer' as const])) : {};
  await writeParquet(records.coalesce(1), table, { schema });
  const [part] = readdirSync(table).filter(isParquetName);
  for await (const bytes of createReadStream(join(table, part))) await output.write(bytes);
  output.commit();
}
