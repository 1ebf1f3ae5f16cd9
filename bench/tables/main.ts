// The speed of reading tables, against targets.
import { createContext } from 'shuffless';
import { readOptions } from '../harness/options.js';
import { flights } from './flights.js';
import { pruning } from './pruning.js';

const { scale, threads, chosen } = readOptions({ pruning, flights });
const sc = createContext({ threads });
for (const benchmark of chosen) {
  // A target is for the full size: a small trial is mostly fixed costs.
  if (!(await benchmark(sc, scale)) && scale >= 1) process.exitCode = 1;
}
await sc.close();
