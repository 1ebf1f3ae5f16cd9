// The star query: a large table of facts, joined with a few rows of a small one. In SQL:
//   SELECT name, SUM(price) AS income FROM orders JOIN users USING (user)
//   WHERE role = 'head' GROUP BY name ORDER BY income DESC
// The orders have a folder for each user, so only the folders of the head users are read.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createContext, readParquet, writeParquet } from 'shuffless';

const NAMES = ['Ada', 'Bao', 'Chidi', 'Dara', 'Emil', 'Farah', 'Goran', 'Hana', 'Ines', 'Jun'];
const ORDERS_A_USER = 1000;

const sc = createContext();
const folder = mkdtempSync(join(tmpdir(), 'star-query-'));
const path = join(folder, 'orders');

const users = sc.parallelize(NAMES.map((name, user) => ({ user, name, role: user % 4 === 0 ? 'head' : 'staff' })));
const made = users.flatMap(({ user }) =>
  Array.from({ length: ORDERS_A_USER }, (_, i) => ({ user, price: 1 + (i % (10 + user)) })),
);
await writeParquet(made, path, { partitionBy: ['user'] });

const orders = await readParquet<{ user: number; price: number }>(sc, path);
const heads = users.filter(({ role }) => role === 'head').map(({ user, name }) => [user, name]);
const income = orders
  .keyByColumn('user')
  .join(heads)
  .map(([, [order, name]]) => [name, order.price])
  .reduceByKey((a, b) => a + b)
  .sortBy(([, sum]) => -sum);

for (const [name, sum] of await income.collect()) console.log(`${name}: ${sum}`);
console.log(`\n${income.explain()}\nfiles read: ${sc.metrics().filesRead}`);

await sc.close();
rmSync(folder, { recursive: true });
