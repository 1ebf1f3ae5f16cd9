// What stored values mean, by the physical and logical type of their column.
import type { SchemaElement } from 'hyparquet';
import { DEFAULT_PARSERS, parseFloat16 } from 'hyparquet/src/convert.js';
import type { Values } from '../../../core/block/column.js';
import type { ColumnType } from '../schema.js';
import { DAY_MILLISECONDS } from '../text/dates.js';
import { type Stored, textOf } from './encodings.js';
import {
  checkDates,
  decimalNumbers,
  decimalText,
  floorDivide,
  int96Nanoseconds,
  millisecondsOf,
  safeIntegers,
  wholeIntegers,
} from './numbers.js';
import type { Conversions } from './options.js';

/** How one leaf of a schema is read. */
export interface Meaning {
  readonly type: ColumnType;
  /** Dates and timestamps come as milliseconds. */
  readonly convert: (stored: Stored) => Values;
  /** Makes a row's own value from a converted one, where a change to it must not reach other rows. */
  readonly own?: (value: unknown) => unknown;
}

const PER_MILLISECOND = { MILLIS: 1, MICROS: 1e3, NANOS: 1e6 } as const;

function meaning<S extends Stored>(type: ColumnType, convert: (stored: S) => Values): Meaning {
  return { type, convert: convert as Meaning['convert'] };
}

function eachBytes(type: ColumnType, convert: (bytes: Uint8Array) => unknown): Meaning {
  return meaning<Uint8Array[]>(type, (stored) => stored.map(convert));
}

function dates<S extends Stored>(type: ColumnType, convert: (stored: S) => Float64Array): Meaning {
  return { ...meaning(type, convert), own: (time) => new Date(time as number) };
}

/** UTF-8, which a plain page can give without `convert`. */
export const TEXT: Meaning = eachBytes('string', (bytes) =>
  textOf(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), 0, bytes.length),
);

const JSON_TEXT: Meaning = { ...TEXT, type: 'json', own: (text) => JSON.parse(text as string) };
const BYTES: Meaning = {
  ...eachBytes('binary', (bytes) => bytes),
  own: (bytes) => new Uint8Array(bytes as Uint8Array),
};

/** The logical type, or the converted type that older writers give in its place. */
export function annotationOf(element: SchemaElement): string | undefined {
  return element.logical_type?.type ?? element.converted_type;
}

export function isUnsigned({ logical_type: logical, converted_type: converted }: SchemaElement): boolean {
  return logical?.type === 'INTEGER' ? !logical.isSigned : converted?.startsWith('UINT') === true;
}

export function meaningOf(element: SchemaElement, options: Conversions): Meaning {
  const annotation = annotationOf(element);
  if (annotation === 'DECIMAL') return decimals(element, options);
  switch (element.type) {
    case 'BOOLEAN':
      return meaning<boolean[]>('boolean', (stored) => stored);
    case 'FLOAT':
      return meaning<Float32Array>('number', (stored) => new Float64Array(stored));
    case 'DOUBLE':
      return meaning<Float64Array>('number', (stored) => stored);
    case 'INT32':
      return integers(element);
    case 'INT64':
      return annotation?.startsWith('TIMESTAMP') ? timestamps(element, options) : longs(element, options);
    case 'INT96':
      return int96Timestamps(options);
    default:
      return byteArrays(element, options);
  }
}

function integers(element: SchemaElement): Meaning {
  if (annotationOf(element) === 'DATE') {
    return dates<Int32Array>('date', (days) =>
      checkDates(
        new Float64Array(days).map((day) => day * DAY_MILLISECONDS),
        '',
      ),
    );
  }
  if (!isUnsigned(element)) return meaning<Int32Array>('integer', (stored) => stored);
  return meaning<Int32Array>('integer', (stored) => new Float64Array(new Uint32Array(stored)));
}

function longs(element: SchemaElement, { int64 }: Conversions): Meaning {
  const signed = !isUnsigned(element);
  if (int64 === 'whole') return meaning<BigInt64Array>('integer', (stored) => wholeIntegers(stored, signed));
  if (int64 !== 'bigint') return meaning<BigInt64Array>('integer', (stored) => safeIntegers(stored, signed));
  return meaning<BigInt64Array>('bigint', (stored) => Array.from(signed ? stored : new BigUint64Array(stored)));
}

function timestamps(
  { logical_type: logical, converted_type: converted }: SchemaElement,
  options: Conversions,
): Meaning {
  const oldUnit = converted === 'TIMESTAMP_MILLIS' ? 'MILLIS' : 'MICROS';
  const perMillisecond = PER_MILLISECOND[logical?.type === 'TIMESTAMP' ? logical.unit : oldUnit];
  if (options.timestamp !== 'bigint') {
    return dates<BigInt64Array>('timestamp', (ticks) => millisecondsOf(ticks, perMillisecond));
  }
  const nanoseconds = BigInt(1e6 / perMillisecond);
  return meaning<BigInt64Array>('bigint', (ticks) => Array.from(ticks, (tick) => tick * nanoseconds));
}

function int96Timestamps({ timestamp }: Conversions): Meaning {
  if (timestamp === 'bigint') return eachBytes('bigint', int96Nanoseconds);
  return dates<Uint8Array[]>('timestamp', (stored) =>
    checkDates(Float64Array.from(stored, (bytes) => floorDivide(int96Nanoseconds(bytes), 1_000_000n))),
  );
}

function decimals({ logical_type: logical, scale: oldScale = 0 }: SchemaElement, options: Conversions): Meaning {
  type Digits = Int32Array | BigInt64Array | Uint8Array[];
  const scale = logical?.type === 'DECIMAL' ? logical.scale : oldScale;
  if (options.decimal !== 'string') return meaning<Digits>('number', (stored) => decimalNumbers(stored, scale));
  return meaning<Digits>('string', (stored) =>
    Array.from<number | bigint | Uint8Array, string>(stored, (digits) => decimalText(digits, scale)),
  );
}

function byteArrays(element: SchemaElement, { binary }: Conversions): Meaning {
  switch (annotationOf(element)) {
    case 'STRING':
    case 'UTF8':
    case 'ENUM':
      return TEXT;
    case 'JSON':
      return JSON_TEXT;
    case 'UUID':
      return eachBytes('string', DEFAULT_PARSERS.uuidFromBytes);
    case 'FLOAT16':
      return eachBytes('number', parseFloat16);
    case undefined:
      return binary === 'string' && element.type === 'BYTE_ARRAY' ? TEXT : BYTES;
    default:
      return BYTES;
  }
}
