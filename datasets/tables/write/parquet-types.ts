// The types of a Parquet file's columns as Hive names them, which are finer than those of rows.
import type { FileEntry } from '../../../core/files/list-files.js';
import { type Field, isItemOf } from '../parquet/fields.js';
import { columnsIn } from '../parquet/footer.js';
import { annotationOf, isUnsigned } from '../parquet/meanings.js';
import { structType } from './hive-syntax.js';

const WIDTHS: Readonly<Record<number, string>> = { 8: 'tinyint', 16: 'smallint', 32: 'int', 64: 'bigint' };
const PHYSICAL: Readonly<Record<string, string>> = {
  BOOLEAN: 'boolean',
  FLOAT: 'float',
  DOUBLE: 'double',
  INT96: 'timestamp',
};

function scalarType({ element, leaves }: Field): string {
  const { type = '', logical_type: logical, converted_type: converted } = element;
  const annotation = annotationOf(element) ?? '';
  if (annotation === 'DECIMAL') {
    const { precision, scale = 0 } = logical?.type === 'DECIMAL' ? logical : element;
    return `decimal(${precision},${scale})`;
  }
  if (annotation === 'DATE') return 'date';
  if (annotation.startsWith('TIMESTAMP')) return 'timestamp';
  if (type === 'INT32' || type === 'INT64') {
    const bits =
      logical?.type === 'INTEGER' ? logical.bitWidth : Number(/INT_(\d+)/.exec(converted ?? '')?.[1] ?? type.slice(3));
    return WIDTHS[isUnsigned(element) ? 2 * bits : bits] ?? 'decimal(20,0)';
  }
  return PHYSICAL[type] ?? (type === 'BYTE_ARRAY' && leaves[0].meaning.type !== 'binary' ? 'string' : 'binary');
}

function typeOf(field: Field): string {
  return field.element.repetition_type === 'REPEATED' ? `array<${itemType(field)}>` : itemType(field);
}

function itemType(field: Field): string {
  const { element, children } = field;
  if (children.length === 0) return scalarType(field);
  const [inner] = children;
  const annotation = annotationOf(element);
  if (annotation?.startsWith('MAP') && inner.children.length === 2)
    return `map<${inner.children.map(typeOf).join(',')}>`;
  if (annotation !== 'LIST') return structType(children.map((child) => [child.element.name, typeOf(child)]));
  return `array<${isItemOf(field, inner) ? itemType(inner) : typeOf(inner.children[0])}>`;
}

/** By the name of the column. */
export function hiveTypesIn(file: FileEntry): Map<string, string> {
  return new Map(columnsIn(file, { bigints: [] }).map((column) => [column.name, typeOf(column)]));
}
