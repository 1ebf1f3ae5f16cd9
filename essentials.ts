// The part of the public API that `shuffless pagerank` needs. It starts sooner for not loading the rest of index.ts.
export { pageRank } from './algorithms/page-rank.js';
export { createContext } from './core/context.js';
export { graphFormats } from './datasets/formats/choose-format.js';
export { readGraph } from './datasets/read-graph.js';
