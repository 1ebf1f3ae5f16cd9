import type { Context, RDD } from 'shuffless';
import { askPython } from '../peer.js';

type Language = 'python' | 'scala';
type Answer = { value: unknown } | { error: string };
export type Pairs = RDD<[string, number]>;

/** Gathers expressions while the tests are declared, so that one Spark session answers them all. */
export class Spark {
  private readonly questions: Record<Language, string[]> = { python: [], scala: [] };
  private answers: Record<Language, Answer[]> = { python: [], scala: [] };

  /** The result gives the expression's value, or throws its error, once `run` has finished. */
  ask<T>(language: Language, expression: string): () => T {
    const index = this.questions[language].push(expression) - 1;
    return () => {
      const answer = this.answers[language][index];
      if ('error' in answer) throw new Error(answer.error);
      return answer.value as T;
    };
  }

  async run(folder: string) {
    this.answers = await askPython(new URL('answers.py', import.meta.url), { ...this.questions, folder }, 'spark');
  }
}

/** The `a` and `b` that answers.py and Peer.scala have too. */
export function samplePairs(sc: Context): [Pairs, Pairs] {
  const pairs = (keys: string, values: number[]) => values.map((value, i) => [keys[i], value] as const);
  return [
    sc.parallelize(pairs('abacbadeafcg', [1, 2, 3, 4, 5, 1, 7, 8, 9, 10, 4, 12]), 3),
    sc.parallelize(pairs('acxaeycz', [1, 20, 30, 40, 8, 60, 4, 80]), 2),
  ];
}

/** The kind of partitioner and the number of partitions, such as `hash 4` or `none 3`. */
export function layout(rdd: RDD<unknown>) {
  const { partitioner } = rdd;
  const kind = partitioner._tag === 'None' ? 'none' : (/^(hash|range)\(/.exec(partitioner.value.name)?.[1] ?? 'custom');
  return `${kind} ${rdd.getNumPartitions()}`;
}

/** A value as Spark's answers have it: an Option is its content or null, a Map an object, and NaN text. */
export function plain(value: unknown): unknown {
  const replace = (_: string, item: { _tag?: string; value?: unknown } | null) => {
    if (item instanceof Map) return Object.fromEntries(item);
    if (typeof item === 'number' && !Number.isFinite(item)) return String(item);
    return item?._tag ? (item.value ?? null) : item;
  };
  return JSON.parse(JSON.stringify(value, replace));
}
