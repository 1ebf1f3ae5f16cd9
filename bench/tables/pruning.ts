// Reading 5% of a table's folders, chosen by `where` or by a join, beside reading them all.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Context, type RDD, readParquet, type Table, writeParquet } from 'shuffless';
import { printTable, type Row } from '../harness/table.js';
import { time } from '../harness/timing.js';

const SHOPS = 100;
const CHOSEN = [3, 23, 43, 63, 83];
const TARGET = 10;

interface Sale {
  shop: number;
  item: string;
  price: number;
}

function saleAt(i: number, salesAShop: number): Sale {
  const hash = Math.imul(i, 0x9e3779b1) >>> 8;
  return { shop: Math.floor(i / salesAShop), item: `item ${hash % 1000}`, price: hash % 100_003 };
}

function incomeByItem(sales: RDD<Sale>): Promise<Map<string, number>> {
  return sales
    .map(({ item, price }) => [item, price])
    .reduceByKey((a, b) => a + b)
    .collectAsMap();
}

function plainIncome(shops: readonly number[], salesAShop: number): Map<string, number> {
  const income = new Map<string, number>();
  for (const shop of shops) {
    for (let i = shop * salesAShop; i < (shop + 1) * salesAShop; i++) {
      const { item, price } = saleAt(i, salesAShop);
      income.set(item, (income.get(item) ?? 0) + price);
    }
  }
  return income;
}

async function compare(sc: Context, path: string, salesAShop: number): Promise<Row[]> {
  const every = Array.from({ length: SHOPS }, (_, shop) => shop);
  const measure = (name: string, shops: number[], query: (table: Table<Sale>) => RDD<Sale>): Promise<Row> => {
    const expected = plainIncome(shops, salesAShop);
    return time({
      name,
      items: shops.length * salesAShop,
      run: async () => incomeByItem(query(await readParquet<Sale>(sc, path))),
      check: (income) => assert.deepEqual(income, expected),
    });
  };
  const joined = (shops: number[]) => (table: Table<Sale>) =>
    table
      .keyByColumn('shop')
      .join(sc.parallelize(shops.map((shop) => [shop, true] as const)))
      .map(([, [sale]]) => sale);
  const beside = (full: Row, pruned: Row): Row[] => [
    full,
    { ...pruned, 'times faster': Number(full['median ms']) / Number(pruned['median ms']), target: TARGET },
  ];
  return [
    ...beside(
      await measure('full scan', every, (table) => table),
      await measure('where, 5% of the folders', CHOSEN, (table) => table.where({ shop: { in: CHOSEN } })),
    ),
    ...beside(
      await measure('join, every folder', every, joined(every)),
      await measure('join, 5% of the folders', CHOSEN, joined(CHOSEN)),
    ),
  ];
}

/** Whether the targets were met. */
export async function pruning(sc: Context, scale: number): Promise<boolean> {
  const salesAShop = Math.ceil(200_000 * scale);
  const folder = mkdtempSync(join(tmpdir(), 'shuffless-bench-'));
  try {
    const path = join(folder, 'sales');
    const sales = sc.range(0, SHOPS * salesAShop, SHOPS).map((i) => saleAt(i, salesAShop));
    await writeParquet(sales, path, { partitionBy: ['shop'] });
    const rows = await compare(sc, path, salesAShop);
    printTable(`Income by item, from ${SHOPS} folders of ${salesAShop.toLocaleString('en')} sales`, rows);
    return rows.every((row) => Number(row['times faster'] ?? TARGET) >= TARGET);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
