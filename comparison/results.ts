/** A way to run an inner join. `skew-split` is `both-shuffled`, with each oversized partition shared by several tasks. */
export type JoinStrategy = 'both-shuffled' | 'one-partitioned' | 'co-partitioned' | 'broadcast' | 'skew-split';

/** The kind of generated keys: `7`, `'customer-7'` or `[0, 'item-7']`. */
export type JoinKeyType = 'number' | 'string' | 'tuple';

/** What one run of a job costs. Times are milliseconds, over the timed runs. */
export interface Measurement {
  /** The middle time. */
  readonly median: number;
  /** The shortest time. */
  readonly min: number;
  /** The longest time. */
  readonly max: number;
  /** The shuffles of each run. */
  readonly shuffles: number;
  /** The bytes that they wrote. */
  readonly shuffledBytes: number;
}

/** What one join costs by a strategy. */
export interface StrategyResult extends Measurement {
  /** How the join ran. */
  readonly strategy: JoinStrategy;
  /** Only where sides are partitioned first: what that costs, once. */
  readonly setup?: Measurement;
  /** With `setup`: the fewest joins that, setup included, take less time than as many of `both-shuffled`. */
  readonly paysOffAfter?: number | 'never';
}

/** The strategies on one input, in one number of partitions. */
export interface JoinCase {
  /** Generated with even or skewed keys, or given by the program. */
  readonly data: 'even' | 'skewed' | 'given';
  /** Only for generated data. */
  readonly keyType?: JoinKeyType;
  /** The pairs of the left side. */
  readonly leftRows: number;
  /** The pairs of the right side. */
  readonly rightRows: number;
  /** The partitions of the join. */
  readonly numPartitions: number;
  /** The rows that every strategy gave. */
  readonly joinedRows: number;
  /** A hash of those rows, in which their order plays no part. */
  readonly digest: string;
  /** `both-shuffled` is first. */
  readonly strategies: readonly StrategyResult[];
}

/** The textbook PageRank in four forms and the built-in one, each from edges to collected ranks. */
export interface PageRankComparison {
  /** The edges of the generated graph. */
  readonly edges: number;
  /** The rounds that each ran. */
  readonly iterations: number;
  /** The partitions of the textbook forms. */
  readonly numPartitions: number;
  /** All gave the same ranks, but for rounding. */
  readonly variants: readonly (Measurement & { readonly variant: string })[];
}

/** What `compareJoins` found, as plain data. */
export interface JoinComparison {
  /** The timed runs behind each measurement. */
  readonly runs: number;
  /** One for each input and number of partitions. */
  readonly cases: readonly JoinCase[];
  /** Unless it was turned off. */
  readonly pageRank?: PageRankComparison;
  /** What was left out or looks mistaken, and why. */
  readonly notes: readonly string[];
}
