import { createContext, type PairRDD, type RDD, readJsonl, type Table } from 'shuffless';
import { is } from './is.js';

interface Sale {
  year: number;
  city: string | null;
  day: Date;
  paid: boolean;
}

const sc = createContext();
const sales = await readJsonl<Sale>(sc, 'sales');

is<Table<Sale>>()(sales.where({ year: { gte: 2020, notIn: [2021] }, city: null, paid: true }));
is<Table<Sale>>()(
  sales.where({ city: { in: new Set(['Oslo']), ne: null }, day: { lt: new Date(), gt: '2020-01-01' } }),
);
is<Table<Pick<Sale, 'year' | 'city'>>>()(sales.persist().select('year', 'city'));
is<PairRDD<string | null, Sale>>()(sales.keyByColumn('city'));
is<RDD<number>>()(sales.map(({ year }) => year));

const untyped = await readJsonl(sc, 'sales');
is<PairRDD<unknown, Record<string, unknown>>>()(untyped.where({ year: 2020, city: { in: ['Oslo'] } }).keyByColumn('a'));
