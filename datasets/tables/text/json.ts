import { excerpt } from '../../delimited/excerpt.js';
import { BadRecord } from '../../delimited/scan-records.js';

/** Spelt out, this is far quicker than a counted repeat, and rules out most lines. */
const MANY_DIGITS = new RegExp('\\d'.repeat(16));
const LONG_INTEGER = /(?:^|[:,[])\s*-?\d{16,}(?![\d.eE])/;
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*|NaN|-?Infinity/g;
/** The key of the objects that carry a number through `JSON.parse`. Noncharacters are not for interchange. */
const CARRIER = '\ufdd0number';

/**
 * As `JSON.parse`, but NaN and Infinity are read, as Python and DuckDB write them, and an integer beyond 2^53 is a
 * bigint. With `keepsDoubles`, one that is just how JavaScript prints a number stays that number.
 */
export function parseJson(text: string, keepsDoubles = false): unknown {
  try {
    if (!(MANY_DIGITS.test(text) && LONG_INTEGER.test(text))) return JSON.parse(text);
  } catch {
    // It may hold NaN. If the fault is another, the second try reports it.
  }
  const carried = text.replace(TOKEN, (token) => {
    const isLong = /^-?[1-9]\d{15,}$/.test(token) && !Number.isSafeInteger(Number(token));
    const needsCarrier = isLong ? !(keepsDoubles && String(Number(token)) === token) : /^-?[NI]/.test(token);
    return needsCarrier ? `{"${CARRIER}":"${token}"}` : token;
  });
  try {
    return JSON.parse(carried, (_, value) => {
      const token: unknown = value?.[CARRIER];
      if (typeof token !== 'string') return value;
      return /^-?\d+$/.test(token) ? BigInt(token) : Number(token);
    });
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw new BadRecord(`${excerpt(text.trim())} is not valid JSON; each value must be whole, and on one line`);
  }
}
