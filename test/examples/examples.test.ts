import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, runNode } from '../run-node.js';

const examples = readdirSync(join(ROOT, 'examples')).filter((name) => name.endsWith('.ts'));
const runs = new Map<string, ReturnType<typeof runNode>>();

const SMALLER = { 'flights-by-origin.ts': ['WA', '3'] };

function runOnce(name: string) {
  const run = runs.get(name) ?? runNode(['--import', 'tsx', join('examples', name), ...(SMALLER[name] ?? [])]);
  runs.set(name, run);
  return run;
}

test('the examples compile under strict', async () => {
  expect(await runNode(['node_modules/typescript/bin/tsc', '-p', 'examples'])).toMatchObject({ status: 0, stdout: '' });
});

test.each(examples)('%s runs', async (name) => {
  const { status, stdout, stderr } = await runOnce(name);
  expect(status, stderr).toBe(0);
  expect(stdout).not.toBe('');
});

test('the textbook loop shuffles its links once, then once in each of its ten rounds', async () => {
  expect((await runOnce('textbook-page-rank.ts')).stdout).toMatch(/^shuffles: 11$/m);
});

test('the textbook loop gives the scores of its recurrence', async () => {
  let [home, docs, blog] = [1, 1, 1];
  for (let i = 0; i < 10; i++) {
    [home, docs, blog] = [docs + blog / 2, home / 2 + blog / 2, home / 2].map((sum) => 0.15 + 0.85 * sum);
  }
  const { stdout } = await runOnce('textbook-page-rank.ts');
  for (const [page, score] of Object.entries({ home, docs, blog })) {
    expect(Number(stdout.match(`'${page}' => ([\\d.]+)`)?.[1])).toBeCloseTo(score, 12);
  }
});

test('partitioning by host gives the same leader, and under a quarter of the crossing records', async () => {
  const { stdout } = await runOnce('host-partitioner.ts');
  const [hash, host] = [...stdout.matchAll(/(\d+) of (\d+) records.*; (.*)/g)];
  expect(host[3]).toBe(hash[3]);
  expect(Number(host[1])).toBeLessThan(Number(hash[1]) / 4);
  // Each of the 10,000 pages has a link from its own host, which is the one record for it that stays.
  expect(Number(host[2]) - Number(host[1])).toBe(10_000);
});

test('the star query reads the folders of the three head users, and gives their income', async () => {
  const { stdout } = await runOnce('star-query.ts');
  // A user's prices count from 1 to 10 + user, over and over: 55 * 171 + 55, 71 * 105 + 21 and 100 * 55.
  expect(stdout).toMatch(/^Ines: 9460\nEmil: 7476\nAda: 5500\n\n/);
  expect(stdout).toMatch(/^files read: 3$/m);
});

test("one state's flights are those that DuckDB finds, read from the folders of its airports alone", async () => {
  const { stdout } = await runOnce('flights-by-origin.ts');
  expect(stdout.split('\n\n')[0].split('\n')).toEqual([
    'Seattle-Tacoma Intl: 842 flights, 20.4 minutes late on average',
    'Spokane Intl: 114 flights, 13.7 minutes late on average',
    'Tri-Cities: 12 flights, 12.3 minutes late on average',
  ]);
  expect(stdout).toMatch(/dynamic pruning: .* has 3 of 2\d\d values of origin; skipped 2\d\d folders/);
  // Those folders, and the file of airports.
  expect(stdout).toMatch(/^files read: 4$/m);
});
