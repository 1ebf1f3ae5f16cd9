import { types } from 'node:util';
import type { Shape } from './shape.js';

/** A value that is neither null nor nested: times in ISO 8601 and UTC, bytes in base64. */
export function scalarText(value: unknown, shape: Shape): string {
  if (typeof value !== 'object') return Object.is(value, -0) ? '-0' : String(value);
  if (!types.isDate(value)) return Buffer.from(value as Uint8Array).toString('base64');
  return shape === 'date' ? value.toISOString().split('T')[0] : value.toISOString();
}

/** A partition value before it is escaped. Times are as Hive has them, in UTC. */
export function folderText(value: unknown, shape: Shape): string | null {
  if (value === null || value === undefined) return null;
  // Zero is one key, whatever its sign.
  const text = scalarText(value === 0 ? 0 : value, shape);
  return shape === 'timestamp' ? text.replace('T', ' ').replace(/(\.000)?Z$/, '') : text;
}
