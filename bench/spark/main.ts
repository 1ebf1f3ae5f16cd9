// PageRank on a standalone Spark cluster of two cores: the textbook loop beside PySpark's, and `pageRank` beside GraphX.
import { edgeFile, randomEdges } from '../harness/inputs.js';
import { readOptions } from '../harness/options.js';
import { checkRanks, plainPageRank } from '../harness/plain-page-rank.js';
import { figure, MB, printTable, type Row } from '../harness/table.js';
import { startCluster } from './cluster.js';
import { loadGraph, loadTextbook, ours, peer, ROUNDS } from './contenders.js';
import { trafficIn } from './event-log.js';
import { graphxRanks, textbookRanks } from './expected.js';

/** How many times as fast as PySpark's the textbook loop must be, at full size. */
const TARGET = 2;
const CONF = {
  'spark.executor.memory': '2g',
  'spark.eventLog.logBlockUpdates.enabled': 'true',
  // No task starts before both executors are there.
  'spark.cores.max': '2',
  'spark.scheduler.minRegisteredResourcesRatio': '1',
};
const KRYO = { 'spark.serializer': 'org.apache.spark.serializer.KryoSerializer' };

const { chosen, scale } = readOptions({
  textbook: { name: 'textbook loop', run: ours(loadTextbook), twin: textbookRanks },
  pyspark: { name: 'PySpark', run: peer('pyspark'), twin: textbookRanks },
  pagerank: { name: 'pageRank', run: ours(loadGraph), twin: plainPageRank },
  graphx: { name: 'GraphX', run: peer('graphx', KRYO), twin: graphxRanks },
});
const [vertices, edges] = [Math.ceil(250_000 * scale), Math.ceil(4e6 * scale)];
const input = { path: edgeFile(vertices, edges), vertices };
const [times, bytes]: Row[][] = [[], []];
const best = new Map<string, number>();

const cluster = await startCluster();
Object.assign(process.env, cluster.env);
try {
  for (const { name, run, twin } of chosen) {
    const { spans, ranks } = await run({ ...cluster, conf: { ...cluster.conf, ...CONF } }, input);
    const expected = twin(() => randomEdges('graph', vertices, edges), vertices, ROUNDS);
    checkRanks(ranks, expected);
    const [load, ...runs] = spans.map(({ start, end }) => (end - start) / 1000);
    best.set(name, Math.min(...runs));
    times.push({ case: name, load, 'first run': runs[0], 'best run': Math.min(...runs) });
    const traffic = Object.entries(trafficIn(cluster.eventLogs, spans[spans.length - 1]));
    bytes.push({
      case: name,
      ...Object.fromEntries(traffic.map(([kind, total]) => [kind, total / ROUNDS / MB])),
      'shuffled by the load': trafficIn(cluster.eventLogs, spans[0]).shuffled / MB,
    });
  }
} finally {
  await cluster.stop();
}
printTable(`Seconds for ${ROUNDS} rounds on ${figure(edges)} edges`, times);
printTable('MB a round, and once for the load', bytes);
compare('textbook loop', 'PySpark', scale === 1 ? TARGET : 0);
compare('pageRank', 'GraphX', 0);

function compare(name: string, other: string, target: number): void {
  const [own, theirs] = [best.get(name), best.get(other)];
  if (own === undefined || theirs === undefined) return;
  const isMissed = theirs / own < target;
  console.log(`\n${name}: ${figure(theirs / own)} times as fast as ${other}${isMissed ? `, MISSING ${target}` : ''}`);
  if (isMissed) process.exitCode = 1;
}
