import { createContext, hiveTableDdl, type RDD, readCsv, writeCsv, writeParquet } from 'shuffless';

interface Sale {
  year: number;
  city: string;
}

const sc = createContext();
const sales: RDD<Sale> = sc.parallelize([{ year: 2020, city: 'Oslo' }]).repartition(2, 'year', 'city');
await writeParquet(sales, 'sales', { partitionBy: ['year'], mode: 'append', schema: { year: 'number' } });
await writeCsv(await readCsv(sc, 'in.csv'), 'out', { partitionBy: 'any name' });
hiveTableDdl(await readCsv<Sale>(sc, 'in.csv'), { name: 'sales', location: '/sales' });
