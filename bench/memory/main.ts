// Peak memory against its targets. The exit status is 1 if an answer is wrong or a target is missed.
import assert from 'node:assert/strict';
import { inChild, type Measured } from '../harness/child.js';
import { randomEdges } from '../harness/inputs.js';
import { type Options, readOptions } from '../harness/options.js';
import { checkRanks, plainPageRank } from '../harness/plain-page-rank.js';
import { figure, MB, printTable, type Row } from '../harness/table.js';
import type * as Jobs from './jobs.js';

const jobs = inChild<typeof Jobs>(new URL('jobs.js', import.meta.url));

function rowOf(job: string, { result, seconds, peakBytes }: Measured<Jobs.Outcome<unknown>>, target = ''): Row {
  return { job, seconds, 'spilled MB': result.spilledBytes / MB, 'peak MB': peakBytes / MB, target };
}

function verdict(target: string, met: boolean): string {
  if (!met) process.exitCode = 1;
  return `${target}: ${met ? 'met' : 'MISSED'}`;
}

async function distinctKeys({ scale, threads }: Options): Promise<Row[]> {
  const keys = Math.ceil(60e6 * scale);
  const run = await jobs.distinctKeys({ threads, memoryLimit: 128 * MB }, keys);
  assert.deepEqual(run.result.answer, [keys, 0]);
  return [
    rowOf(`reduceByKey, ${figure(keys)} keys, limit 128 MB`, run, verdict('below 512 MB', run.peakBytes < 512 * MB)),
  ];
}

async function largeGraph({ scale, threads }: Options): Promise<Row[]> {
  const size = { vertices: Math.ceil(2e6 * scale), parts: 32, edgesAPart: Math.ceil(1e6 * scale), rounds: 3 };
  const { vertices, parts, edgesAPart, rounds } = size;
  // Blocks hold 4 bytes for each edge, and more for each vertex, so they are over four times this.
  const memoryLimit = parts * edgesAPart;
  const run = await jobs.largeGraph({ threads, memoryLimit }, size);
  function* edges(): Iterable<[number, number]> {
    for (let part = 0; part < parts; part++) yield* randomEdges(`part ${part}`, vertices, edgesAPart);
  }
  checkRanks(run.result.answer, plainPageRank(edges, vertices, rounds));
  const job = `PageRank, ${figure(parts * edgesAPart)} edges, limit ${figure(memoryLimit / MB)} MB`;
  return [rowOf(job, run, verdict('finishes from disk', run.result.spilledBytes >= 3 * memoryLimit))];
}

async function shuffleLoop({ scale, threads }: Options): Promise<Row[]> {
  const keys = Math.ceil(200_000 * scale);
  const [short, long] = [await jobs.shuffleLoop({ threads }, keys, 40), await jobs.shuffleLoop({ threads }, keys, 400)];
  assert.deepEqual([short.result.answer, long.result.answer], [keys, keys]);
  const ratio = long.peakBytes / short.peakBytes;
  return [
    rowOf(`40 shuffles of ${figure(keys)} pairs`, short),
    rowOf(`400 shuffles of ${figure(keys)} pairs`, long, verdict(`${figure(ratio)}x, within 1.5x`, ratio <= 1.5)),
  ];
}

const { chosen, ...options } = readOptions({ keys: distinctKeys, graph: largeGraph, loop: shuffleLoop });
const rows: Row[] = [];
for (const benchmark of chosen) rows.push(...(await benchmark(options)));
printTable('Peak resident memory', rows);
