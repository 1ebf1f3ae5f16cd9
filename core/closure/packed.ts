/** A library object inside a closure (a broadcast, an accumulator, a partitioner), as plain data. */
export interface Handle {
  readonly kind: string;
  readonly data: unknown;
}

/** A function, or any value that holds functions, as data that structured clone keeps. */
export interface Packed {
  /** Equal for two captures of the same code, whatever values they captured. */
  readonly code: string;
  /** The captured values. With `code` and `handles`, it decides what the function computes. */
  readonly values: Uint8Array;
  readonly handles: readonly Handle[];
}

/** The key of the method by which a library object says how it travels. */
export const TRAVEL: unique symbol = Symbol.for('shuffless.travel');

/** A refusal completes the sentence "`name` is ...", and says what to do instead. */
export type Passage = Handle | { readonly refusal: string };
