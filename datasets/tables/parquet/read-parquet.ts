import { checkBoolean, invalidOption } from '../../../core/arguments.js';
import type { Context } from '../../../core/context.js';
import { describe } from '../../../core/keys/describe.js';
import { operatorsIn } from '../../../core/plan/operator.js';
import type { FormatPlan, TableFiles } from '../format.js';
import { readTable, type TableOptions } from '../read-table.js';
import type { Table } from '../table.js';
import { VALUE_CHOICES, type ValueOptions } from './options.js';

const scanning = operatorsIn<typeof import('./scanner.js')>('scanner.js', import.meta.url);

/** The options of `readParquet`. */
export interface ReadParquetOptions extends TableOptions, ValueOptions {
  /** Reads every file's footer first, and gives null for a column that a file lacks. By default that is an error. */
  readonly mergeSchema?: boolean;
}

const OPTIONS = [...Object.keys(VALUE_CHOICES), 'mergeSchema'];

/** Reads a Parquet file, a folder of them, partitioned or not, or a glob. Give `Row` to type the rows. */
export function readParquet<Row extends object = Record<string, unknown>>(
  sc: Context,
  path: string,
  options: ReadParquetOptions = {},
): Promise<Table<Row>> {
  const format = { reader: 'readParquet', options: OPTIONS, plan: (table: TableFiles) => plan(table, options) };
  return readTable(sc, format, path, options);
}

async function plan({ files, saved, partitionColumns }: TableFiles, options: ReadParquetOptions): Promise<FormatPlan> {
  const merged = checkBoolean(options.mergeSchema ?? false, 'mergeSchema');
  const written = options.int64 === undefined ? (saved ?? []) : [];
  const bigints = written.filter(({ type }) => type === 'bigint').map(({ name }) => name);
  const reading = { ...valueOptions(options), bigints };
  const { agreeOn } = await import('./agreement.js');
  const agreed = agreeOn(files, reading, { ignored: partitionColumns, merged });
  const found = agreed.columns.map(({ name, type }) => ({ name, type }));
  return {
    columns: found.length > 0 ? found : (saved ?? []),
    isSplittable: () => true,
    scanner: scanning('openScanner', { reading, agreed }),
  };
}

function valueOptions(options: ValueOptions): ValueOptions {
  const given = Object.entries(VALUE_CHOICES).flatMap(([name, choices]) => {
    const value = options[name as keyof ValueOptions];
    if (value === undefined) return [];
    if (choices.some((choice) => choice === value)) return [[name, value]];
    throw invalidOption(`${name} must be '${choices.join("' or '")}', but is ${describe(value)}`);
  });
  return Object.fromEntries(given);
}
