// A file's schema as a tree.
import type { SchemaElement, SchemaTree } from 'hyparquet';
import { parquetSchema } from 'hyparquet/src/metadata.js';
import type { ColumnType } from '../schema.js';
import { annotationOf, meaningOf } from './meanings.js';
import type { Conversions } from './options.js';
import type { Leaf } from './pages.js';

/** A node of the schema, with the levels at which it is defined and repeats. */
export interface Field {
  readonly element: SchemaElement;
  readonly definition: number;
  readonly repetition: number;
  readonly children: readonly Field[];
  readonly leaves: readonly Leaf[];
}

/** A column of a file. */
export interface FileColumn extends Field {
  readonly name: string;
  /** Left out where the writer says that it holds only nulls, which suit any type. */
  readonly type: ColumnType | undefined;
  readonly isNested: boolean;
  /** Its leaves are the chunks of a row group from this one on. */
  readonly firstChunk: number;
}

/** How a table's columns are read. */
export interface Reading extends Conversions {
  /** Columns that were written from bigints, and come back so. */
  readonly bigints: readonly string[];
}

export function columnsOf(schema: SchemaElement[], reading: Reading): FileColumn[] {
  let chunks = 0;
  return parquetSchema({ schema }).children.map((tree) => {
    const { name } = tree.element;
    const field = fieldOf(tree, 0, 0, reading.bigints.includes(name) ? { ...reading, int64: 'bigint' } : reading);
    const isNested = field.children.length > 0 || field.repetition > 0;
    const type = isNested ? 'json' : field.leaves[0].meaning.type;
    const firstChunk = chunks;
    chunks += field.leaves.length;
    return { ...field, name, type: annotationOf(tree.element) === 'NULL' ? undefined : type, isNested, firstChunk };
  });
}

function fieldOf(tree: SchemaTree, outerDefinition: number, outerRepetition: number, options: Conversions): Field {
  const { element } = tree;
  const definition = outerDefinition + (element.repetition_type === 'REQUIRED' ? 0 : 1);
  const repetition = outerRepetition + (element.repetition_type === 'REPEATED' ? 1 : 0);
  const children = tree.children.map((child) => fieldOf(child, definition, repetition, options));
  const leaves =
    children.length > 0
      ? children.flatMap((child) => child.leaves)
      : [{ element, definition, repetition, meaning: meaningOf(element, options) }];
  return { element, definition, repetition, children, leaves };
}

/** In the lists of older writers the repeated field is the item itself, and the format says how to tell. */
export function isItemOf(list: Field, { element: { name }, children }: Field): boolean {
  return (
    children.length !== 1 ||
    children[0].element.repetition_type === 'REPEATED' ||
    name === 'array' ||
    name === `${list.element.name}_tuple`
  );
}
