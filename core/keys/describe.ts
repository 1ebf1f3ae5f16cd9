import { inspect } from 'node:util';

/** A short rendering of a user's value, for an error message. */
export function describe(value: unknown): string {
  const text = inspect(value, { depth: 2, maxArrayLength: 8, maxStringLength: 80, breakLength: Infinity });
  return text.length > 200 ? `${text.slice(0, 200)}...` : text;
}
