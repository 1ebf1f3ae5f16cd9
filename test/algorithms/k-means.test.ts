import seedrandom from 'seedrandom';
import { ConvergenceError, InputError, kMeans } from 'shuffless';
import { describe, expect, test } from 'vitest';
import { sharedContext, withContext } from '../context.js';

const sc = sharedContext();
const random = seedrandom('k-means');
const cloud = Array.from({ length: 400 }, () => [random(), random(), random()]);
const sum = (numbers: number[]) => numbers.reduce((a, b) => a + b, 0);
const squared = (a: number[], b: number[]) => sum(a.map((x, i) => (x - b[i]) ** 2));

/** One of Lloyd's rounds, as it is defined. */
function slowRound(points: number[][], centres: number[][]) {
  const distances = points.map((point) => centres.map((centre) => squared(point, centre)));
  const labels = distances.map((row) => row.indexOf(Math.min(...row)));
  const groups = centres.map((_, label) => points.filter((_, i) => labels[i] === label));
  const means = groups.map((group) => group[0].map((_, axis) => sum(group.map((point) => point[axis])) / group.length));
  return {
    labels,
    means,
    sizes: groups.map(({ length }) => length),
    cost: sum(distances.map((row) => Math.min(...row))),
  };
}

const closeTo = (vectors: number[][]) => vectors.map((vector) => vector.map((x) => expect.closeTo(x, 10)));

describe.each([1, 2, 7])('in %i partitions', (partitions) => {
  test("rounds are Lloyd's, and end at a fixed point", async () => {
    const points = sc.parallelize(cloud, partitions);
    let { centres } = await kMeans(points, 5, { iterations: 0 });
    const result = await kMeans(points, 5);
    for (let round = 0; round < result.iterations; round++) centres = slowRound(cloud, centres).means;
    expect(result.centres).toEqual(closeTo(centres));
    const { labels, means, sizes, cost } = slowRound(cloud, centres);
    expect(result).toMatchObject({ centres: closeTo(means), sizes, cost: expect.closeTo(cost, 9), converged: true });
    expect(await result.assignments.collect()).toEqual(cloud.map((point, i) => [point, labels[i]]));
  });

  test('the start finds clusters of very different sizes', async () => {
    const sizes = [1, 2, 5, 30, 300, 900];
    const points = sizes.flatMap((size, i) =>
      Array.from({ length: size }, (_, j) => Float32Array.of(1000 * i, j / size)),
    );
    for (const seed of [1, 2, 'three']) {
      const result = await kMeans(sc.parallelize(points, partitions), 6, { seed });
      expect(result.sizes.toSorted((a, b) => a - b)).toEqual(sizes);
    }
  });

  test('k may be the number of distinct points, and no more', async () => {
    const points = sc.parallelize([[1], [1], [2], [-0], [0], [2]], partitions);
    const { centres, cost } = await kMeans(points, 3);
    expect([centres.flat().sort(), cost]).toEqual([[0, 1, 2], 0]);
    await expect(kMeans(points, 4)).rejects.toThrow('at least k = 4 distinct points, but has 3');
  });
});

test('a partition may hold several blocks of points', async () => {
  const points = sc.range(0, 300, 1).map((i) => new Array(1000).fill(i < 280 ? i % 2 : 50));
  const { centres, cost } = await kMeans(points, 3);
  expect([centres.map((centre) => centre[999]).sort(), cost]).toEqual([[0, 1, 50], 0]);
});

test('the seed fixes the result, on any number of threads', async () => {
  const run = async (context, seed) =>
    (await kMeans(context.parallelize(cloud, 7), 8, { seed, iterations: 2 })).centres;
  expect(await withContext({ threads: 1 }, (one) => run(one, 1))).toEqual(await run(sc, 1));
  expect(await run(sc, 2)).not.toEqual(await run(sc, 1));
});

test('it reports rounds, and stops at maxIterations or a signal', async () => {
  const points = sc.parallelize(cloud, 2);
  await expect(kMeans(points, 8, { maxIterations: 1 })).rejects.toThrow(ConvergenceError);
  const controller = new AbortController();
  const onIteration = ({ iteration }) => controller.abort(new Error(`round ${iteration}`));
  await expect(kMeans(points, 8, { onIteration, signal: controller.signal })).rejects.toThrow('round 1');
});

test.each([
  [[[1, 2], [3]], 1, 'some of 2 and of 1 (record 1 of partition 0'],
  [[[1, 2], [3]], 2, 'some of 2 and of 1 (partition 1)'],
  [[[1, Number.NaN]], 1, 'finite numbers, but a vector has NaN at index 1'],
  [[['1']], 1, 'finite numbers'],
  [[[1e200]], 1, 'numbers within'],
  [[[]], 1, 'one is empty'],
  [[7], 1, 'arrays of numbers, but a record is 7'],
  [[], 2, 'but has 0'],
])('%j in %i partitions is refused', async (vectors, partitions, message) => {
  const error = await kMeans(sc.parallelize(vectors, partitions), 1).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(message);
});
