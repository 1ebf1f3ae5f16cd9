export function whole(count: number): string {
  return count.toLocaleString('en', { maximumFractionDigits: 0 });
}

function short(value: number): string {
  return value >= 100 ? whole(value) : String(Number(value.toPrecision(3)));
}

export function bytes(count: number): string {
  const power = Math.min(Math.floor(Math.log10(Math.max(count, 1)) / 3), 4);
  return `${short(count / 1000 ** power)} ${['B', 'kB', 'MB', 'GB', 'TB'][power]}`;
}

export function duration(ms: number): string {
  if (ms < 1000) return `${short(ms)} ms`;
  if (ms < 120_000) return `${short(ms / 1000)} s`;
  return ms < 7_200_000 ? `${short(ms / 60_000)} min` : `${short(ms / 3_600_000)} h`;
}

/** Four significant digits of a fraction, and all of a whole number. */
export function score(value: number): string {
  if (Number.isSafeInteger(value)) return whole(value);
  return Math.abs(value) < 1e-4 ? value.toExponential(2).replace('.00', '') : value.toPrecision(4);
}
