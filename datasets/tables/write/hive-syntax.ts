// Names, text and types in Hive's SQL.
import { describe } from '../../../core/keys/describe.js';
import type { Shape } from './shape.js';

/** Hive's and Spark's shells would put a variable's value in place of `${name}`, even between quotes. */
const VARIABLE = /\$\{/g;

/** A name in backticks. */
export function identifier(name: string): string {
  if (name === '' || /\p{Cc}/u.test(name) || name.search(VARIABLE) >= 0) {
    throw new RangeError(`${describe(name)} cannot be a name in Hive. Rename it`);
  }
  return `\`${name.replaceAll('`', '``')}\``;
}

/** Text in quotes. Control characters, and the semicolon at which shells cut statements, are octal escapes. */
export function literal(text: string): string {
  const octal = (character: string): string => `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}`;
  const escaped = Array.from(text, (each) => {
    if (each === '\\' || each === "'") return `\\${each}`;
    return each < ' ' || each === ';' ? octal(each) : each;
  });
  return `'${escaped.join('').replace(VARIABLE, `$$${octal('{')}`)}'`;
}

/** From the name and the type of each field. */
export function structType(fields: readonly (readonly [string, string])[]): string {
  return `struct<${fields.map(([name, type]) => `${identifier(name)}:${type}`).join(',')}>`;
}

const SCALARS = {
  null: 'string',
  string: 'string',
  integer: 'bigint',
  bigint: 'bigint',
  number: 'double',
  boolean: 'boolean',
  date: 'date',
  timestamp: 'timestamp',
  binary: 'binary',
};

/** Undefined where values have no one type. The shapes in `asText` are declared as strings. */
export function hiveType(shape: Shape, asText: readonly Shape[] = []): string | undefined {
  if (shape === 'json') return undefined;
  if (typeof shape === 'string') return asText.includes(shape) ? 'string' : SCALARS[shape];
  if ('item' in shape) {
    const item = hiveType(shape.item, asText);
    return item && `array<${item}>`;
  }
  const fields = shape.fields.map(({ name, shape: inner }) => [name, hiveType(inner, asText) ?? ''] as const);
  return fields.length > 0 && fields.every(([, type]) => type) ? structType(fields) : undefined;
}
