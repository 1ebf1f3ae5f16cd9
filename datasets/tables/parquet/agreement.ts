// Whether the files of a table have the same columns.
import { InputError } from '../../../core/files/input-error.js';
import type { FileEntry } from '../../../core/files/list-files.js';
import type { ColumnType, TableColumn } from '../schema.js';
import type { FileColumn, Reading } from './fields.js';
import { columnsIn } from './footer.js';

/** What every file of a table is checked against. */
export interface Agreed {
  readonly columns: readonly (TableColumn & { readonly file: string })[];
  /** Columns that folders give, which a file may repeat. */
  readonly ignored: readonly string[];
  /** Whether a file may lack columns. */
  readonly merged: boolean;
}

/** The columns of the first file, or with `merged` of all. More files are read while a column has no type. */
export function agreeOn(
  files: Iterable<FileEntry>,
  reading: Reading,
  { ignored, merged }: Omit<Agreed, 'columns'>,
): Agreed {
  const found = new Map<string, { type: ColumnType | undefined; file: string }>();
  for (const file of files) {
    for (const { name, type } of columnsIn(file, reading)) {
      const known = found.get(name)?.type;
      const widens = known === undefined || (known === 'integer' && type === 'number');
      if (widens && !ignored.includes(name)) found.set(name, { type, file: file.name });
    }
    if (!merged && [...found.values()].every(({ type }) => type !== undefined)) break;
  }
  const columns = [...found].map(([name, { type = 'string', file }]) => ({ name, type, file }));
  return { columns, ignored, merged };
}

/** Throws unless a file's columns are the table's. Their order is free. */
export function checkAgreement(own: readonly FileColumn[], { columns, ignored, merged }: Agreed, file: string): void {
  const refuse = (reason: string): never => {
    throw new InputError(reason, { file });
  };
  const advice = 'To read files whose columns differ, set mergeSchema: true';
  const unmatched = new Map(own.map((column) => [column.name, column]));
  if (unmatched.size < own.length) refuse('has two columns of one name');
  for (const { name, type, file: other } of columns) {
    const quoted = JSON.stringify(name);
    if (!merged && !unmatched.has(name)) refuse(`lacks the column ${quoted}, which ${other} has. ${advice}`);
    const held = unmatched.get(name)?.type ?? type;
    if (held !== type && !(held === 'integer' && type === 'number')) {
      refuse(`the column ${quoted} has the type ${held} here, but ${type} in ${other}`);
    }
    unmatched.delete(name);
  }
  const extra = [...unmatched.keys()].find((name) => !ignored.includes(name));
  if (extra !== undefined) refuse(`has the column ${JSON.stringify(extra)}, which earlier files lack. ${advice}`);
}
