// What recording for the report costs, and what a long run's page is like, against their targets.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  type Context,
  createContext,
  graphFromEdges,
  hashPartitioner,
  pageRank,
  rmatEdges,
  writeReport,
} from 'shuffless';
import { readOptions } from './harness/options.js';
import { printTable, type Row } from './harness/table.js';

const MOST_PERCENT = 2;
const MOST_KB = 500;

type Methods = Record<string, (...args: unknown[]) => unknown>;

/**
 * Runs vary by more than 2%, so the cost is not their difference but the time within the recorder's hooks. That is an
 * upper bound, since it includes reading the clock.
 */
function clockRecording(sc: Context): { ms: number } {
  const spent = { ms: 0 };
  const clock = (owner: Methods, names: readonly string[]): void => {
    for (const name of names) {
      const method = owner[name].bind(owner);
      owner[name] = (a, b, c) => {
        const start = performance.now();
        const result = method(a, b, c);
        spent.ms += performance.now() - start;
        return result;
      };
    }
  };
  const { recorder } = Reflect.get(sc, 'scheduler');
  clock(recorder, ['stageStarted', 'taskEnded', 'stageEnded']);
  clock(recorder.plan, ['add', 'settle']);
  return spent;
}

const jobs: Record<string, (sc: Context) => Promise<string>> = {
  async stages(sc: Context): Promise<string> {
    const one = sc.range(0, 1, 1);
    for (let i = 0; i < 10_000 * scale; i++) assert.equal(await one.count(), 1);
    return 'stages of one task on one record';
  },
  async rounds(sc: Context): Promise<string> {
    const graph = await graphFromEdges(sc.range(0, 100).map((i) => [i, (i * i) % 100]));
    const { ranks } = await pageRank(graph, { iterations: Math.ceil(10_000 * scale) });
    assert.ok(Math.abs((await ranks.values().sum()) - 1) < 1e-9);
    return 'PageRank rounds on 100 vertices';
  },
  async shuffles(sc: Context): Promise<string> {
    const keys = hashPartitioner(4);
    let counts = sc.range(0, 16).map((i): [number, number] => [i, 1]);
    for (let i = 0; i < 2000 * scale; i++) {
      counts = counts.map(([key, count]) => [(key + 1) % 16, count]).reduceByKey((a, b) => a + b, keys);
    }
    assert.equal(await counts.values().sum(), 16);
    return 'shuffles of 16 records';
  },
  async pagerank(sc: Context): Promise<string> {
    const graph = await graphFromEdges(rmatEdges(sc, { scale: Math.max(8, Math.round(18 + Math.log2(scale))) }));
    assert.ok((await pageRank(graph)).converged);
    return 'building and ranking an R-MAT graph';
  },
};

const { scale, threads, chosen } = readOptions(jobs);
const folder = mkdtempSync(join(tmpdir(), 'shuffless-report-'));
const rows: Row[] = [];
for (const job of chosen) {
  await using sc = createContext({ threads });
  const spent = clockRecording(sc);
  const start = performance.now();
  const name = await job(sc);
  const ended = performance.now();
  const [{ stages }, percent] = [sc.metrics(), (100 * spent.ms) / (ended - start)];
  await writeReport(sc, join(folder, 'report.html'));
  const kB = statSync(join(folder, 'report.html')).size / 1000;
  const missed = kB > MOST_KB || (scale >= 1 && percent > MOST_PERCENT);
  if (missed) process.exitCode = 1;
  const page = { 'page kB': kB, 'write ms': performance.now() - ended, targets: missed ? 'MISSED' : 'met' };
  rows.push({ case: name, stages, 'run ms': ended - start, 'recording %': percent, ...page });
}
rmSync(folder, { recursive: true });
printTable(`Recording (at most ${MOST_PERCENT}% at full size) and the page (at most ${MOST_KB} kB)`, rows);
