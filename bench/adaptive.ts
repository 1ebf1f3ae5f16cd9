// What adaptive execution gains on joins, against its targets.
import assert from 'node:assert/strict';
import { type AdaptiveOptions, type Context, createContext, type RDD } from 'shuffless';
import { readOptions } from './harness/options.js';
import { figure, printTable, type Row } from './harness/table.js';
import { median, time } from './harness/timing.js';

const PARTITIONS = 8;
const ROWS = 8e6;

interface Join {
  readonly name: string;
  readonly adaptive: AdaptiveOptions;
  /** The keys of the other side, each of which it has once. */
  readonly keys: number;
  /** How many rows in ten have the key 1. The others are spread evenly. */
  readonly hotTenths: number;
  /** What `explain` must say, if anything was to be decided. */
  readonly decision?: RegExp;
}

async function stored<T>(rdd: RDD<T>): Promise<RDD<T>> {
  await rdd.persist().count();
  return rdd;
}

async function timeJoin(sc: Context, rows: number, { name, keys, hotTenths, decision }: Join): Promise<Row> {
  const keyOf = (row: number): number => (row % 10 < hotTenths ? 1 : (row * 7919) % keys);
  const facts = await stored(sc.range(0, rows, PARTITIONS).map((row) => [keyOf(row), row % 100]));
  const prices = await stored(sc.range(0, keys, PARTITIONS).map((key) => [key, (key % 7) + 1]));
  let expected = 0;
  for (let row = 0; row < rows; row++) expected += (row % 100) * ((keyOf(row) % 7) + 1);
  const cpu: number[] = [];
  const timing = await time({
    name: `${name}, ${figure(rows)} x ${figure(keys)} pairs`,
    items: rows,
    async run(): Promise<{ total: number; joined: RDD<unknown> }> {
      const before = process.cpuUsage();
      const joined = facts.join(prices);
      const total = await joined.map(([, [count, price]]) => count * price).sum();
      const { user, system } = process.cpuUsage(before);
      cpu.push((user + system) / 1000);
      return { total, joined };
    },
    check({ total, joined }): void {
      assert.equal(total, expected);
      if (decision) assert.match(joined.explain(), decision);
    },
  });
  return { ...timing, 'CPU ms': median(cpu) };
}

async function compare(joins: readonly Join[]): Promise<number[]> {
  const rows: Row[] = [];
  for (const join of joins) {
    await using sc = createContext({ threads, adaptive: join.adaptive });
    rows.push(await timeJoin(sc, Math.ceil(ROWS * scale), join));
  }
  timings.push(...rows);
  return rows.map((row) => row['median ms'] as number);
}

async function broadcast(): Promise<Row> {
  const shape = { keys: Math.ceil(10_000 * scale), hotTenths: 0 };
  const [shuffled, sent] = await compare([
    { ...shape, name: 'shuffled', adaptive: { broadcastJoins: false } },
    { ...shape, name: 'broadcast', adaptive: {}, decision: /is not shuffled/ },
  ]);
  return verdict('shuffled / broadcast', shuffled / sent, 'at least 2', shuffled >= 2 * sent);
}

async function skew(): Promise<Row> {
  const keys = Math.ceil(100_000 * scale);
  const adaptive = { broadcastJoins: false, skewThreshold: Math.ceil(4 * 2 ** 20 * scale) };
  const [even, split] = await compare([
    { keys, name: 'even', hotTenths: 0, adaptive },
    { keys, name: '90% on one key', hotTenths: 9, adaptive, decision: /is split in/ },
    { keys, name: '90% on one key, not split', hotTenths: 9, adaptive: { ...adaptive, splitSkew: false } },
  ]);
  return verdict('90% on one key / even', split / even, 'at most 1.25', split <= 1.25 * even);
}

function verdict(times: string, ratio: number, target: string, met: boolean): Row {
  if (!met) process.exitCode = 1;
  return { times, ratio, target, met: met ? 'yes' : 'NO' };
}

const { chosen, scale, threads } = readOptions({ broadcast, skew });
const timings: Row[] = [];
const verdicts: Row[] = [];
for (const benchmark of chosen) verdicts.push(await benchmark());
printTable('Adaptive joins', timings);
printTable('Targets', verdicts);
