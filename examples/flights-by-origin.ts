// Dynamic partition pruning. Three million flights are written with a folder for each origin. A join with the airports
// of one state then reads only those airports' folders. Usage: flights-by-origin.ts [STATE] [DAYS]
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createContext, readCsv, readParquet, writeParquet } from 'shuffless';

interface Flight {
  date: Date;
  delay: number;
  origin: string;
}

interface Airport {
  iata: string;
  name: string;
  state: string;
}

const DATA = 'node_modules/vega-datasets/data';
const [state = 'WA', days = '365'] = process.argv.slice(2);

const sc = createContext();
const folder = mkdtempSync(join(tmpdir(), 'flights-'));
const path = join(folder, 'by-origin');

const all = await readParquet<Flight>(sc, `${DATA}/flights-3m.parquet`);
const end = new Date(Date.UTC(2001, 0, 1 + Number(days)));
await writeParquet(all.where({ date: { lt: end } }), path, { partitionBy: ['origin'] });

const flights = await readParquet<Flight>(sc, path);
const airports = await readCsv<Airport>(sc, `${DATA}/airports.csv`);
const delays = flights
  .select('origin', 'delay')
  .keyByColumn('origin')
  .join(airports.where({ state }).keyByColumn('iata'))
  .map(([, [flight, airport]]) => [airport.name, { flights: 1, minutes: flight.delay }])
  .reduceByKey((a, b) => ({ flights: a.flights + b.flights, minutes: a.minutes + b.minutes }));

const before = sc.metrics().filesRead;
for (const [name, { flights, minutes }] of await delays.top(50, ([, { flights }]) => flights)) {
  console.log(`${name}: ${flights} flights, ${(minutes / flights).toFixed(1)} minutes late on average`);
}
console.log(`\n${delays.explain()}\nfiles read: ${sc.metrics().filesRead - before}`);

await sc.close();
rmSync(folder, { recursive: true });
