// The conditions of `where`, as plain data. As in SQL, only `isNull` holds of a null.

/** A value that a condition names. A Date is its milliseconds; a whole number is a bigint only in a bigint column. */
export type Scalar = string | number | bigint | boolean;

export type Comparison = 'lt' | 'lte' | 'gt' | 'gte';

export type Condition = { readonly column: string } & (
  | { readonly test: Comparison; readonly value: Scalar }
  | { readonly test: 'in' | 'notIn'; readonly values: readonly Scalar[] }
  | { readonly test: 'isNull' | 'notNull' }
);

/** What a file says of one column in some rows. Leave out whatever is unknown or cannot be trusted. */
export interface Statistics {
  /** Bounds of the values other than null and NaN, as rows would hold them. Text may be in the order of UTF-8. */
  readonly min?: Scalar | Date | undefined;
  readonly max?: Scalar | Date | undefined;
  readonly nulls?: number | undefined;
  readonly rows: number;
}

/** A value as conditions see it. */
function scalarOf<V>(value: V | Date): V | number {
  return value instanceof Date ? value.getTime() : value;
}

/** False only if no row with these statistics can meet the condition. */
export function mayMatch(condition: Condition, { min, max, nulls, rows }: Statistics): boolean {
  if (condition.test === 'isNull') return nulls !== 0;
  if (nulls === rows) return false;
  const [least, most] = [scalarOf(min), scalarOf(max)];
  const rulesOut = (bound: Scalar | undefined, value: Scalar, by: (a: Scalar, b: Scalar) => boolean): boolean =>
    bound !== undefined && isComparable(bound, value) && by(bound, value);
  const allAbove = (value: Scalar): boolean => rulesOut(least, value, (a, b) => a > b);
  const allBelow = (value: Scalar): boolean => rulesOut(most, value, (a, b) => a < b);
  switch (condition.test) {
    case 'in':
      return condition.values.some((value) => !allAbove(value) && !allBelow(value));
    case 'lt':
      return !rulesOut(least, condition.value, (a, b) => a >= b);
    case 'lte':
      return !allAbove(condition.value);
    case 'gt':
      return !rulesOut(most, condition.value, (a, b) => a <= b);
    case 'gte':
      return !allBelow(condition.value);
    case 'notIn':
      // Bounds leave NaN out, and NaN differs from every number.
      return least === undefined || typeof min === 'number' || least !== most || !condition.values.includes(least);
    default:
      return true;
  }
}

/** UTF-8 and JavaScript order two strings alike unless both have a character from U+D800 up. */
function isComparable(bound: Scalar, value: Scalar): boolean {
  if (typeof value === 'string') return typeof bound === 'string' && !/[\ud800-\uffff]/.test(value);
  return typeof bound !== 'string';
}

/** The condition as a function of a value, which may be null. */
export function predicateOf(condition: Condition): (value: unknown) => boolean {
  const holds = testOf(condition);
  const ofNull = condition.test === 'isNull';
  return (value) => (value === null || value === undefined ? ofNull : holds(scalarOf(value as Scalar | Date)));
}

function testOf(condition: Condition): (value: Scalar) => boolean {
  if ('values' in condition) {
    const values = new Set(condition.values);
    return condition.test === 'in' ? (value) => values.has(value) : (value) => !values.has(value);
  }
  if (!('value' in condition)) return () => condition.test === 'notNull';
  const bound = condition.value;
  const tests: Record<Comparison, (value: Scalar) => boolean> = {
    lt: (value) => value < bound,
    lte: (value) => value <= bound,
    gt: (value) => value > bound,
    gte: (value) => value >= bound,
  };
  return tests[condition.test];
}
