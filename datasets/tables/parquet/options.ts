/** How Parquet's types that JavaScript lacks are read. */
export interface ValueOptions {
  /** 64-bit integers. As `'number'`, the default, a value that would lose digits is an error. */
  readonly int64?: 'number' | 'bigint';
  /** Decimals. As `'number'`, the default, a value that would lose digits is an error. */
  readonly decimal?: 'number' | 'string';
  /** `'date'`, the default, keeps milliseconds. `'bigint'` gives nanoseconds since 1970. */
  readonly timestamp?: 'date' | 'bigint';
  /** Bytes that the file gives no type. The default is `'bytes'`; old writers such as Impala store text that way. */
  readonly binary?: 'bytes' | 'string';
}

/** `ValueOptions`, and `'whole'` for ids: a number where that is exact, and otherwise the digits as text. */
export interface Conversions extends Omit<ValueOptions, 'int64'> {
  readonly int64?: ValueOptions['int64'] | 'whole';
}

/** The values that each option may have. */
export const VALUE_CHOICES = {
  int64: ['number', 'bigint'],
  decimal: ['number', 'string'],
  timestamp: ['date', 'bigint'],
  binary: ['bytes', 'string'],
} as const;

/** A sound value that the chosen type cannot hold. The message goes on from the column's name. */
export class UnfitValue extends Error {}
