// From files to converged ranks, on 16 million edges and on ten times as many.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { inChild } from '../harness/child.js';
import { inputPath } from '../harness/inputs.js';
import { readOptions } from '../harness/options.js';
import { checkRanks, definition } from '../harness/plain-page-rank.js';
import { figure, MB, printMachine, printTable, type Row } from '../harness/table.js';
import type * as Jobs from './jobs.js';

const TOLERANCE = 1e-9;
/** How many times as much ten times the edges may take, at full size. */
const TARGETS = { 'total s': 13, 'peak MB': 10 };
const [TAB, NEWLINE, ZERO] = [9, 10, 48];

const jobs = inChild<typeof Jobs>(new URL('jobs.js', import.meta.url));
const { chosen, scale, threads = availableParallelism() } = readOptions({ small: 16e6, large: 160e6 });

function* edgesIn(folder: string): Iterable<[number, number]> {
  for (const part of readdirSync(folder).filter((name) => name.startsWith('part-'))) {
    const bytes = readFileSync(join(folder, part));
    for (let [at, source, id] = [0, 0, 0]; at < bytes.length; at++) {
      if (bytes[at] === TAB) source = id;
      else if (bytes[at] === NEWLINE) yield [source, id];
      id = bytes[at] < ZERO ? 0 : 10 * id + bytes[at] - ZERO;
    }
  }
}

async function measure(edges: number): Promise<Row> {
  const bits = Math.max(4, Math.round(Math.log2(edges / 16)));
  const path = inputPath(`rmat-parts-${bits}-${edges}`);
  if (!existsSync(path)) await jobs.write(path, bits, edges);
  const { result, peakBytes } = await jobs.rank(path, bits, TOLERANCE, threads);
  const { load, rank, order, size, rounds, ranks } = result;
  assert.equal(size, edges);
  // Only the right ranks are left as they are by one more round.
  checkRanks(ranks, definition(() => edgesIn(path), 2 ** bits).round(ranks), 2 * TOLERANCE);
  const times = { 'load s': load, 'rank s': rank, 'total s': load + rank };
  return { edges, vertices: order, rounds, ...times, 'peak MB': peakBytes / MB, 'bytes an edge': peakBytes / edges };
}

printMachine(threads);
const rows: Row[] = [];
for (const edges of chosen.toSorted((a, b) => a - b)) rows.push(await measure(Math.ceil(edges * scale)));
printTable(`R-MAT, from text files to a change of ${TOLERANCE}`, rows);
for (const [column, target] of rows.length === 2 ? Object.entries(TARGETS) : []) {
  const growth = Number(rows[1][column]) / Number(rows[0][column]);
  const isMissed = scale === 1 && growth > target;
  console.log(`\n${column}: ${figure(growth)} times as much${isMissed ? `, MISSING ${target}` : ''}`);
  if (isMissed) process.exitCode = 1;
}
