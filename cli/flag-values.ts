// Parsers of the values of flags. What they refuse is bad usage.
import { InvalidArgumentError } from 'commander';

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

function parser(kind: string, fits: (value: number) => boolean, least: number, most: number): (text: string) => number {
  return (text) => {
    const value = DECIMAL.test(text) ? Number(text) : Number.NaN;
    if (fits(value) && value >= least && value <= most) return value;
    const range = most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`It must be ${kind} ${range}.`);
  };
}

export function wholeNumber(least: number, most = Infinity): (text: string) => number {
  return parser('a whole number', Number.isSafeInteger, least, most);
}

export function realNumber(least: number, most = Infinity): (text: string) => number {
  return parser('a number', Number.isFinite, least, most);
}

/** A column's name, or its number from 1. */
export function column(text: string): string | number {
  return /^\d+$/.test(text) ? wholeNumber(1)(text) : text;
}

/** Bytes, as in 512M or 2G. */
export function byteSize(text: string): number {
  const [, amount, unit] = /^(\d+(?:\.\d+)?) ?([kmgt]?)(?:i?b)?$/i.exec(text) ?? [];
  const bytes = Number(amount) * 1024 ** (unit ? 'kmgt'.indexOf(unit.toLowerCase()) + 1 : 0);
  if (bytes >= 2 ** 20) return bytes;
  throw new InvalidArgumentError('It must be a size of at least 1M, such as 512M or 2G.');
}

/** Adds KEY=VALUE to those of earlier flags. The value may hold any text. */
export function properties(text: string, earlier: Readonly<Record<string, string>> = {}): Record<string, string> {
  const [, key, value] = /^([^=\s]+)=(.*)$/s.exec(text) ?? [];
  if (key === undefined) throw new InvalidArgumentError('It must be KEY=VALUE, such as spark.executor.memory=8g.');
  return { ...earlier, [key]: value };
}
