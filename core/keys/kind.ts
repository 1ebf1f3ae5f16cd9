import { types } from 'node:util';
import { describe } from './describe.js';

export type KeyKind = 'undefined' | 'null' | 'boolean' | 'number' | 'bigint' | 'string' | 'date' | 'array' | 'object';

/** Which of the kinds with a by-value equality `key` is. Anything else is an error. */
export function kindOfKey(key: unknown): KeyKind {
  const type = typeof key;
  if (type !== 'object' && type !== 'function' && type !== 'symbol') return type;
  if (key === null) return 'null';
  if (Array.isArray(key)) return 'array';
  if (types.isDate(key)) return 'date';
  if (type === 'object') {
    // Comparing with Object.prototype would refuse the plain objects of a notebook's vm context.
    const prototype: unknown = Object.getPrototypeOf(key);
    if (prototype === null || Object.getPrototypeOf(prototype) === null) return 'object';
  }
  throw new TypeError(
    `${describe(key)} cannot be a key. Use numbers, strings, bigints, booleans, null, undefined, Dates, ` +
      'or arrays and plain objects of these',
  );
}

/** Whether a value's content is its own properties, unlike that of an array, a Map or a Date. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]';
}
