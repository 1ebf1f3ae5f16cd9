import { hiveTableDdl, readCsv, readJsonl, readParquet, writeCsv, writeJsonl, writeParquet } from 'shuffless';
import { expect, test } from 'vitest';
import { sharedContext } from '../context.js';
import { freshPaths } from './tables.js';

const sc = sharedContext();
const freshPath = freshPaths();
const rows = sc.parallelize([{ year: 2020, 'a`b': 1.5, at: new Date(1), stops: [{ code: 'SEA' }] }]);
const named = { name: 'trips', location: '/trips' };

test('Parquet, with names and a location that need quoting', async () => {
  const path = freshPath();
  await writeParquet(rows, path, { partitionBy: 'year' });
  const options = { database: 'my db', name: 'x`; DROP', location: `s3://b/it's\\;$\{x}`, ifNotExists: true };
  expect(hiveTableDdl((await readParquet(sc, path)).select('at'), options).split('\n')).toEqual([
    'CREATE EXTERNAL TABLE IF NOT EXISTS `my db`.`x``; DROP` (',
    '  `a``b` double,',
    '  `at` timestamp,',
    '  `stops` array<struct<`code`:string>>',
    ')',
    'PARTITIONED BY (',
    '  `year` bigint',
    ')',
    'STORED AS PARQUET',
    String.raw`LOCATION 's3://b/it\'s\\\073$\173x}'`,
  ]);
});

test('CSV has its separator and header, and JSON Lines its nested types', async () => {
  const [csv, jsonl] = [freshPath(), freshPath()];
  await writeCsv(rows, csv, { separator: '|' });
  expect(hiveTableDdl(await readCsv(sc, csv), named)).toMatch(
    /`year` string.*'separatorChar' = '\|'.*line.count' = '1'/s,
  );
  await writeJsonl(rows, jsonl);
  expect(hiveTableDdl(await readJsonl(sc, jsonl), named)).toMatch(
    /`at` string.*array<struct<`code`:string>>.*JsonSerDe/s,
  );
});

test('JSON Lines has its names in lower case, without which Spark cannot query folders', async () => {
  const path = freshPath();
  await writeJsonl(sc.parallelize([{ userId: 1, Home: { zipCode: 'x' } }]), path);
  expect(hiveTableDdl(await readJsonl(sc, path), named)).toContain(
    '`userid` bigint,\n  `home` struct<`zipcode`:string>',
  );
});

test.each<[object[], string]>([
  [[{ a: 1, A: 2 }], "cannot tell apart the columns 'a', 'A'"],
  [[{ a: 1 }, { a: 'x' }], "'a' has no one type"],
  [[{ 'a\nb': 1 }], 'cannot be a name in Hive'],
])('%j is refused', async (records, message) => {
  const path = freshPath();
  await writeJsonl(sc.parallelize(records), path);
  const table = await readJsonl(sc, path);
  expect(() => hiveTableDdl(table, named)).toThrow(message);
});
