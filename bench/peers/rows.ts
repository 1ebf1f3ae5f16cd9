import { figure, MB, type Row } from '../harness/table.js';
import { median } from '../harness/timing.js';
import type { Run } from './run.js';

export interface Entry {
  readonly title: string;
  readonly capSeconds: number;
  readonly runs: Run[];
  failed?: boolean;
}

/** Medians. NaN is not measured. With `capped`, the last one that was under way, and the total, are lower bounds. */
function summary({ runs, capSeconds }: Entry): Record<'load' | 'first' | 'second' | 'total' | 'peak', number> {
  const of = (value: (run: Run) => number | undefined): number => median(runs.flatMap((run) => value(run) ?? []));
  return {
    load: of(({ load }) => load),
    first: of(({ capped, load, calls }) => (capped && load !== undefined ? capSeconds - load : calls[0])),
    second: of(({ calls }) => calls[1]),
    total: of(({ capped, load = 0, calls }) => (capped ? capSeconds : load + calls[0])),
    peak: of(({ peakBytes }) => peakBytes || undefined),
  };
}

/** A row for each entry. The columns marked × divide its time by that of the first entry. */
export function rowsOf(entries: readonly Entry[]): Row[] {
  const ours = summary(entries[0]);
  return entries.map((entry): Row => {
    if (entry.failed) return { library: entry.title, version: 'FAILED' };
    const { load, first, second, total, peak } = summary(entry);
    const capped = entry.runs.some((run) => run.capped);
    const cell = (value: number, isBound = capped): string | number => {
      if (Number.isNaN(value)) return '';
      return isBound ? `more than ${figure(value)}` : value;
    };
    return {
      library: entry.title,
      version: entry.runs[0].version,
      'load s': cell(load, false),
      'rank s': cell(first),
      'again s': cell(second, false),
      'total s': cell(total),
      'peak MB': cell(peak / MB),
      'rank ×': cell(first / ours.first),
      'again ×': cell(second / ours.second, false),
      'total ×': cell(total / ours.total),
      runs: entry.runs.length,
    };
  });
}
