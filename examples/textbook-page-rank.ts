// PageRank as textbooks write it for Spark. The links are shuffled once and never move again, so each round costs one
// shuffle. For real work use `pageRank`, which also handles pages that have no links in or out.
import { createContext, hashPartitioner } from 'shuffless';

const edges: [string, string][] = [
  ['home', 'docs'],
  ['home', 'blog'],
  ['docs', 'home'],
  ['blog', 'home'],
  ['blog', 'docs'],
];

const sc = createContext();
const damping = 0.85;
const pages = hashPartitioner(8);
const links = sc.parallelize(edges).groupByKey(pages).persist();
let scores = links.mapValues(() => 1);
for (let i = 0; i < 10; i++) {
  scores = links
    .narrowJoin(scores) // does not compile unless both sides are partitioned alike
    .flatMap(([, [targets, score]]) => targets.map((target) => [target, score / targets.length]))
    .reduceByKey((a, b) => a + b, pages)
    .mapValues((sum) => 1 - damping + damping * sum);
}
console.log(await scores.collectAsMap(), scores.explain());
console.log(`shuffles: ${sc.metrics().shuffles}`);
await sc.close();
