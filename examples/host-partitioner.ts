// A custom partitioner that pays. Most links stay on their host, so with each host's pages in one partition, most of
// what a round of PageRank sends stays in the partition where it was made. On a cluster, that spares the network.
import { createContext, customPartitioner, hashPartitioner, type Partitioner, webEdges } from 'shuffless';

const PARTITIONS = 8;
const ROUNDS = 10;
const DAMPING = 0.85;

const sc = createContext();
const edges = webEdges(sc, { hosts: 200, pagesPerHost: 50, seed: 1 });

const byHash = hashPartitioner(PARTITIONS);
const byHost = customPartitioner({
  name: 'host',
  numPartitions: PARTITIONS,
  getPartition: (url: string) => byHash.getPartition(url.split('/')[2]),
});

async function rank(name: string, pages: Partitioner): Promise<void> {
  const links = edges.groupByKey(pages).persist();
  // A partition adds up its shares by target before it sends them: one record a round for each distinct target.
  const crossing = await links
    .flatMap(([page, targets]) => targets.map((target) => [target, pages.getPartition(page)]))
    .distinct()
    .filter(([target, from]) => pages.getPartition(target) !== from)
    .count();

  const before = sc.metrics().shuffledRecords;
  let scores = links.mapValues(() => 1);
  for (let i = 0; i < ROUNDS; i++) {
    scores = links
      .join(scores) // shuffles neither side, since both are partitioned by `pages`
      .flatMap(([, [targets, score]]) => targets.map((target) => [target, score / targets.length]))
      .reduceByKey((a, b) => a + b, pages)
      .mapValues((sum) => 1 - DAMPING + DAMPING * sum);
  }
  const [[best, score]] = await scores.top(1, ([, value]) => value);
  const sent = (sc.metrics().shuffledRecords - before) / ROUNDS;
  console.log(
    `by ${name}: ${crossing} of ${sent} records a round cross partitions; ${best} leads with ${score.toFixed(6)}`,
  );
}

await rank('hash', byHash);
await rank('host', byHost);
await sc.close();
