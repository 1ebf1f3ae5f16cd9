// No two draw the same numbers, so each result is held to the same properties. Margins are five standard deviations.
import { expect } from 'vitest';
import type { Spellings } from './actions.js';

const SIZE = 4000;
const ALL = Array.from({ length: SIZE }, (_, i) => i);
const NUMBERS = `numbers(${SIZE}, 2)`;
const sorted = (xs: number[]) => xs.toSorted((x, y) => x - y);

function expectAbout(actual: number, mean: number) {
  expect(Math.abs(actual - mean)).toBeLessThan(5 * Math.sqrt(mean));
}

function expectDrawn(drawn: number[], { repeats, inOrder }: { repeats: boolean; inOrder: boolean }) {
  expect(drawn.filter((x) => ALL[x] !== x)).toEqual([]);
  expect(new Set(drawn).size < drawn.length).toBe(repeats);
  expect(String(sorted(drawn)) === String(drawn)).toBe(inOrder);
  expectAbout(drawn.filter((x) => x < SIZE / 2).length, drawn.length / 2);
}

type Case = [check: (result: never) => void, ...Spellings];

function withEitherReplacement(repeats: boolean): Record<string, Case> {
  const [python, how] = repeats ? ['True', 'with replacement'] : ['False', 'without replacement'];
  const checkSample = (drawn: number[]) => {
    expectAbout(drawn.length, 0.3 * SIZE);
    expectDrawn(drawn, { repeats, inOrder: true });
  };
  const checkByKey = (drawn: number[]) => {
    expectAbout(drawn.filter((x) => x % 2 === 0).length, 0.05 * SIZE);
    expectAbout(drawn.filter((x) => x % 2 === 1).length, 0.3 * SIZE);
    expectDrawn(drawn, { repeats, inOrder: true });
  };
  const checkTaken = (drawn: number[]) => {
    expect(drawn).toHaveLength(500);
    expectDrawn(drawn, { repeats, inOrder: false });
  };
  // biome-ignore format: a table
  return {
    [`sample ${how}`]: [checkSample, ({ numbers }) => numbers(SIZE, 2).sample(repeats, 0.3, 7).collect(),
      `${NUMBERS}.sample(${python}, 0.3, 7).collect()`, `${NUMBERS}.sample(${repeats}, 0.3, 7).collect()`],
    [`sampleByKey ${how}`]: [checkByKey,
      ({ numbers }) => numbers(SIZE, 2).keyBy((x) => x % 2)
        .sampleByKey(repeats, new Map([[0, 0.1], [1, 0.6]]), 7).values().collect(),
      `${NUMBERS}.keyBy(lambda x: x % 2).sampleByKey(${python}, {0: 0.1, 1: 0.6}, 7).values().collect()`,
      `${NUMBERS}.keyBy(_ % 2).sampleByKey(${repeats}, Map(0 -> 0.1, 1 -> 0.6), 7).values.collect()`],
    [`takeSample ${how}`]: [checkTaken, ({ numbers }) => numbers(SIZE, 2).takeSample(repeats, 500, 7),
      `${NUMBERS}.takeSample(${python}, 500, 7)`, `${NUMBERS}.takeSample(${repeats}, 500, 7)`],
    [`takeSample of too many ${how}`]: [(drawn: number[]) => expect(drawn).toHaveLength(repeats ? 9 : 5),
      ({ numbers }) => numbers(5, 2).takeSample(repeats, 9, 7),
      `numbers(5, 2).takeSample(${python}, 9, 7)`, `numbers(5, 2).takeSample(${repeats}, 9, 7)`],
  };
}

function checkSplit([small, large]: number[][]) {
  expectAbout(small.length, SIZE / 4);
  expectDrawn(small, { repeats: false, inOrder: true });
  expect(sorted([...small, ...large])).toEqual(ALL);
}

function checkSeeds([first, again, other]: number[][]) {
  expect(again).toEqual(first);
  expect(other).not.toEqual(first);
}

function checkDealt(partitions: number[][]) {
  for (const partition of partitions) expectAbout(partition.length, SIZE / 3);
  expect(sorted(partitions.flat())).toEqual(ALL);
}

// biome-ignore format: a table
export const randomOperations: Record<string, Case> = {
  ...withEitherReplacement(false),
  ...withEitherReplacement(true),
  randomSplit: [checkSplit,
    ({ numbers }) => Promise.all(numbers(SIZE, 2).randomSplit([1, 3], 7).map((part) => part.collect())),
    `[part.collect() for part in ${NUMBERS}.randomSplit([1, 3], 7)]`,
    `${NUMBERS}.randomSplit(Array(1.0, 3.0), 7).map(_.collect())`],
  'a seed decides the sample': [checkSeeds,
    ({ numbers }) => Promise.all([7, 7, 99].map((seed) => numbers(99, 2).sample(false, 0.5, seed).collect())),
    '[numbers(99, 2).sample(False, 0.5, seed).collect() for seed in (7, 7, 99)]',
    'Seq(7, 7, 99).map(numbers(99, 2).sample(false, 0.5, _).collect())'],
  'repartition deals evenly': [checkDealt, ({ numbers }) => numbers(SIZE, 2).repartition(3).glom().collect(),
    `${NUMBERS}.repartition(3).glom().collect()`],
};
