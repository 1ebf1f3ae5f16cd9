// Where docs/from-spark.md says that a table differs from a DataFrame.
import { type Context, readCsv, readJsonl } from 'shuffless';
import { expect, test } from 'vitest';
import type { Spark } from './spark.js';

type Save = (name: string, content: string) => { path: string };

export function compareWithDataFrames(sc: Context, spark: Spark, save: Save) {
  const theirs = (code: string) =>
    spark.ask('scala', `{ val read = sql.SparkSession.builder().getOrCreate().read; ${code}.collect().map(_.toSeq) }`);
  const typed = (name: string) => `read.schema("k INT, v DOUBLE").option("header", true).csv(folder + "/${name}")`;
  const values = save('values.csv', 'k,v\n1,NaN\n,2\n').path;
  const ragged = save('ragged.csv', 'k,v\n1,2\n3\n').path;
  const broken = save('broken.jsonl', '{"k":1}\n{"k"\n').path;

  const byDefault = theirs('read.csv(folder + "/values.csv").limit(2)');
  test('CSV has a header and types unasked', async () => {
    expect(byDefault()).toEqual([
      ['k', 'v'],
      ['1', 'NaN'],
    ]);
    expect(await (await readCsv(sc, values)).first()).toEqual({ k: 1, v: Number.NaN });
  });

  const bad = [
    theirs(`${typed('ragged.csv')}.select("v")`),
    theirs('read.schema("k INT").json(folder + "/broken.jsonl")'),
  ];
  test('a bad row is an error, not nulls', async () => {
    expect(bad.map((answer) => answer())).toEqual([
      [[2], [null]],
      [[1], [null]],
    ]);
    await expect((await readCsv(sc, ragged)).collect()).rejects.toThrow('ragged.csv:3');
    await expect((await readJsonl(sc, broken)).collect()).rejects.toThrow('broken.jsonl:2');
  });

  const above = theirs(`${typed('values.csv')}.where("v > 1").select("v")`);
  test('NaN is not greater than a number', async () => {
    expect(above()).toEqual([['NaN'], [2]]);
    expect(
      await (await readCsv(sc, values))
        .where({ v: { gt: 1 } })
        .select('v')
        .collect(),
    ).toEqual([{ v: 2 }]);
  });

  const joined = theirs(`${typed('values.csv')}.join(${typed('values.csv')}, "k").select("k")`);
  test('null keys match each other', async () => {
    const keyed = (await readCsv(sc, values)).keyByColumn('k');
    expect([joined(), new Set(await keyed.join(keyed).keys().collect())]).toEqual([[[1]], new Set([1, null])]);
  });
}
