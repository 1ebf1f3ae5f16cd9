import { Bench } from 'tinybench';
import type { Row } from './table.js';

export interface Case<R = unknown> {
  readonly name: string;
  /** How many records or edges one run handles. */
  readonly items: number;
  run(): R | Promise<R>;
  /** Throws if a run's answer is wrong. It is not timed. */
  check(answer: R): void | Promise<void>;
}

/** Times a case after one run to warm up, and checks the answer of every run. */
export async function time<R>({ name, items, run, check }: Case<R>): Promise<Row> {
  const bench = new Bench({ time: 1000, iterations: 5, warmupTime: 0, warmupIterations: 1, throws: true });
  let answer: R;
  const timed = async (): Promise<void> => {
    answer = await run();
  };
  const [{ result }] = await bench.add(name, timed, { async: true, afterEach: () => check(answer) }).run();
  if (result.state !== 'completed') throw new Error(`${name} was ${result.state}`);
  const { p50, min, rme, samplesCount } = result.latency;
  return {
    case: name,
    'median ms': p50,
    'best ms': min,
    '± %': rme,
    runs: samplesCount,
    'M items/s': items / p50 / 1000,
  };
}

/** NaN if there are no values. */
export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
