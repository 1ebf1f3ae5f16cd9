// Three runs whose reports show what the page can: for the browser test and for the manual's pictures.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createContext, hashPartitioner, pageRank, readGraph, webEdges, writeReport } from '../dist/index.js';

const ROUTES = fileURLToPath(new URL('../node_modules/vega-datasets/data/flights-airport.csv', import.meta.url));

const SAMPLES = {
  async pagerank(sc) {
    const { ranks } = await pageRank(await readGraph(sc, ROUTES, { weight: 'count', numPartitions: 4 }));
    return { title: 'PageRank of US airports', top: { rank: ranks } };
  },

  async textbook(sc) {
    const pages = hashPartitioner(8);
    const links = webEdges(sc, { hosts: 30, pagesPerHost: 100, linksPerPage: 10 }).groupByKey(pages).persist();
    let scores = links.mapValues(() => 1);
    for (let i = 0; i < 10; i++) {
      scores = links
        .narrowJoin(scores)
        .flatMap(([, [targets, score]]) => targets.map((target) => [target, score / targets.length]))
        .reduceByKey((a, b) => a + b, pages)
        .mapValues((sum) => 0.15 + 0.85 * sum);
    }
    await scores.count();
    return { title: 'The textbook PageRank', top: { score: scores } };
  },

  async skew(sc) {
    const customers = sc.range(0, 100_000, 8).map((id) => [id, id % 50]);
    const placed = customers.partitionBy(hashPartitioner(8)).persist();
    const regions = placed.map(([id, region]) => [id, region + 1]);
    const orders = sc.range(0, 1_000_000, 8).map((i) => [i % 10 < 6 ? 1 : (i * 7919) % 100_000, i % 100]);
    await orders
      .join(regions, hashPartitioner(8))
      .map(([, [amount, region]]) => [region, amount])
      .reduceByKey((a, b) => a + b, 4)
      .collect();
    return { title: 'A skewed join' };
  },
};

/** Writes each sample's report into `folder`, and gives the paths by name. */
export async function writeSampleReports(folder) {
  const paths = {};
  for (const [name, run] of Object.entries(SAMPLES)) {
    const sc = createContext({ threads: 4, adaptive: { broadcastJoins: false } });
    paths[name] = join(folder, `${name}.html`);
    try {
      await writeReport(sc, paths[name], await run(sc));
    } finally {
      await sc.close();
    }
  }
  return paths;
}
