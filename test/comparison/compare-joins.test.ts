import { compareJoins, formatComparison, hashPartitioner, type JoinCase } from 'shuffless';
import { expect, test } from 'vitest';
import { sharedContext } from '../context.js';

const sc = sharedContext();
const quick = { partitions: [4], runs: 1 };
const shufflesOf = ({ strategies }: JoinCase) => Object.fromEntries(strategies.map((s) => [s.strategy, s.shuffles]));
const UNSPLIT = { 'both-shuffled': 2, 'one-partitioned': 1, 'co-partitioned': 0, broadcast: 0 };

test('generated data has every strategy, for each key type, and PageRank', async () => {
  const comparison = await compareJoins(sc, { ...quick, sizes: [2000], keyTypes: ['number', 'string', 'tuple'] });
  const { cases, pageRank, notes } = comparison;
  const skewed = { 'both-shuffled': 2, 'skew-split': 2 };
  expect(cases.map(shufflesOf)).toEqual([UNSPLIT, UNSPLIT, UNSPLIT, skewed, skewed, skewed]);
  expect(new Set(cases.map(({ digest }) => digest)).size).toBe(6);
  for (const each of cases) expect(each).toMatchObject({ leftRows: 2000, rightRows: 200, joinedRows: 2000 });
  const [both, one, co, broadcast] = cases[0].strategies;
  expect(one.shuffledBytes + (one.setup?.shuffledBytes ?? 0)).toBe(both.shuffledBytes);
  expect([co.setup?.shuffledBytes, co.shuffledBytes, broadcast.shuffledBytes]).toEqual([both.shuffledBytes, 0, 0]);
  expect(pageRank?.variants.map(({ shuffles }) => shuffles).slice(0, 4)).toEqual([31, 31, 11, 11]);
  expect(pageRank?.variants[4].variant).toBe('built-in');
  expect(notes).toEqual([]);

  expect(JSON.parse(await formatComparison(comparison, 'json'))).toEqual(comparison);
  expect(await formatComparison(comparison)).toMatch(/^co-partitioned .* 0 B .*(never|after [\d,]+ joins?)$/m);
  expect((await formatComparison(comparison, 'chart')).match(/<rect class="bar"/g)).toHaveLength(3 * 4 + 3 * 2 + 5);
});

test('a join that adapts is compared as written, and adapts again afterwards', async () => {
  const left = sc.range(0, 20).map((id) => [id, `name ${id}`] as const);
  const right = sc.range(0, 40_000).map((i) => [i % 10 === 0 ? i % 17 : 3, i] as const);
  const { cases, pageRank } = await compareJoins(sc, { ...quick, left, right });
  expect(shufflesOf(cases[0])).toEqual({ ...UNSPLIT, 'skew-split': 2 });
  expect(cases[0]).toMatchObject({ data: 'given', leftRows: 20, rightRows: 40_000, joinedRows: 40_000 });
  expect(pageRank).toBeUndefined();
  const before = sc.metrics().shuffles;
  await right.join(left).count();
  expect(sc.metrics().shuffles - before).toBeLessThan(2);
});

test('sides that are partitioned already are still shuffled, and what is left out is said', async () => {
  const side = sc.range(0, 400).map((id) => [id, new Map([[id, new Date(id)]])] as const);
  const left = side.partitionBy(hashPartitioner(4));
  const { cases, notes } = await compareJoins(sc, { ...quick, left, right: left });
  expect(shufflesOf(cases[0])).toEqual(UNSPLIT);
  expect(notes).toEqual([expect.stringContaining('skew-split is left out')]);
});

test('the digest ignores order and partitions, but not which value has which key', async () => {
  const right = sc.parallelize([1, 2].map((key) => [key, 0] as const));
  const digest = async (rows: Record<string, unknown>, n: number) => {
    const left = sc.parallelize(Object.entries(rows).map(([key, value]) => [key.length, value] as const));
    return (await compareJoins(sc, { left, right, partitions: [n], runs: 1 })).cases[0].digest;
  };
  const first = await digest({ a: { x: 1 }, bb: { x: 2 } }, 1);
  expect(await digest({ bb: { x: 2 }, a: { x: 1 } }, 3)).toBe(first);
  expect(await digest({ a: { x: 2 }, bb: { x: 1 } }, 1)).not.toBe(first);
  expect(await digest({ a: { x: '1' }, bb: { x: 2 } }, 1)).not.toBe(first);
});

test.each([
  [{ left: sc.parallelize([[1, 1]]) }, /both left and right/],
  [{ left: [[1, 1]], right: [[1, 1]] }, /must be pair RDDs/],
  [{ sizes: [] }, /sizes must be an array/],
  [{ partitions: [0] }, /Each of partitions/],
  [{ keyTypes: ['date'] }, /Each of keyTypes/],
  [{ size: 5 }, /no option/],
])('bad options are refused: %#', async (options, message) => {
  await expect(compareJoins(sc, options as never)).rejects.toThrow(message);
});
