// The columns of a table that another engine wrote, and so has no schema file.
import { Context } from '../../../core/context.js';
import { describe } from '../../../core/keys/describe.js';
import type { Scheduler } from '../../../core/scheduler/scheduler.js';
import { readCsv } from '../csv/read-csv.js';
import { readJsonl } from '../jsonl/read-jsonl.js';
import { readParquet } from '../parquet/read-parquet.js';
import type { TableOptions } from '../read-table.js';
import type { Table } from '../table.js';
import { hiveType } from './hive-syntax.js';
import { cannotAdd, type Layout } from './layout.js';
import type { WriteSettings } from './options.js';
import type { Field } from './shape.js';

const REWRITE = 'Write both the old rows and the new to another path';

function read(sc: Context, path: string, { style, schema, partitionBy }: WriteSettings): Promise<Table> {
  const given = schema.filter(({ name }) => partitionBy.includes(name)).map(({ name, type }) => [name, type]);
  const options: TableOptions = { partitionTypes: Object.fromEntries(given) };
  if (style.format === 'parquet') return readParquet(sc, path, options);
  if (style.format === 'jsonl') return readJsonl(sc, path, options);
  return readCsv(sc, path, { ...options, header: style.header, separator: style.separator });
}

/** Spark cannot read a table whose files store one column in two ways, so new files must store it as the old do. */
async function asStored(table: Table, fields: readonly Field[], path: string): Promise<Field[]> {
  const { hiveTypesIn } = await import('./parquet-types.js');
  const file = table.query.table.layout.model?.list().files[0];
  const types = file && hiveTypesIn(file);
  return fields.map((field) => {
    const type = table.partitionColumns.includes(field.name) ? undefined : types?.get(field.name);
    if (type === undefined || type === hiveType(field.shape)) return field;
    if (type === 'int') return { ...field, is32Bit: true };
    throw cannotAdd(path, `another engine stored its column ${describe(field.name)} as ${type}. ${REWRITE}`);
  });
}

/** The columns as the table's reader finds them. */
export async function foreignLayout(scheduler: Scheduler, path: string, settings: WriteSettings): Promise<Layout> {
  const table = await read(new Context(scheduler), path, settings);
  if (table.query.table.format.hasDecimalComma) {
    throw cannotAdd(path, `its numbers have a decimal comma, among which 2.125 would be read as 2125. ${REWRITE}`);
  }
  const found = table.columns.map(({ name, type }) => ({ name, shape: type }));
  const fields = settings.style.format === 'parquet' ? await asStored(table, found, path) : found;
  return { fields, partitionBy: settings.partitionBy, isForeign: true };
}
