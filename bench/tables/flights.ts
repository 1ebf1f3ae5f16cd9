// Scan, filter and aggregate over the 3 million flights, beside DuckDB on as many threads.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { type Context, readParquet } from 'shuffless';
import { python } from '../harness/python.js';
import { printTable } from '../harness/table.js';
import { median, time } from '../harness/timing.js';

const TARGET = 3;
const ROWS = 3_000_000;

const pathOf = (inProject: string): string => fileURLToPath(new URL(`../../../${inProject}`, import.meta.url));
const FILE = pathOf('node_modules/vega-datasets/data/flights-3m.parquet');

interface Flight {
  origin: string;
  delay: number;
  distance: number;
}

async function meanDelays(sc: Context): Promise<Map<string, number>> {
  return (await readParquet<Flight>(sc, FILE))
    .where({ distance: { gt: 500 } })
    .select('origin', 'delay')
    .map(({ origin, delay }) => [origin, delay])
    .aggregateByKey(
      { sum: 0, count: 0 },
      (total, delay) => {
        total.sum += delay;
        total.count++;
        return total;
      },
      (a, b) => ({ sum: a.sum + b.sum, count: a.count + b.count }),
    )
    .mapValues(({ sum, count }) => sum / count)
    .collectAsMap();
}

async function askDuckDb(threads: number): Promise<{ times: number[]; means: [string, number][] }> {
  const command = [pathOf('bench/tables/duckdb_peer.py'), FILE, `${threads}`];
  return JSON.parse(String(execFileSync(await python('tables'), command)));
}

/** Whether the target was met. The file has one size, whatever the scale. */
export async function flights(sc: Context): Promise<boolean> {
  const { times, means } = await askDuckDb(sc.defaultParallelism);
  const check = (answer: Map<string, number>): void => {
    assert.equal(answer.size, means.length);
    for (const [origin, mean] of means) assert.ok(Math.abs(Number(answer.get(origin)) - mean) < 1e-9, origin);
  };
  const ours = await time({ name: 'shuffless', items: ROWS, run: () => meanDelays(sc), check });
  const ratio = Number(ours['median ms']) / median(times);
  printTable('Mean delay by origin, of the flights over 500 miles', [
    { ...ours, "times DuckDB's": ratio, target: TARGET },
    { case: 'DuckDB', 'median ms': median(times), 'best ms': times[0], runs: times.length },
  ]);
  return ratio <= TARGET;
}
