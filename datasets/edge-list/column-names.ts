/** The columns of an edge's two ends, counted from 0. */
export interface EndColumns {
  readonly source: number;
  readonly target: number;
}

const SOURCE_WORDS = ['source', 'from', 'src', 'origin'];
const TARGET_WORDS = ['target', 'to', 'dst', 'destination', 'dest', 'tgt'];
/** These count only in pairs: alone, as in `user,follower`, such a word does not tell the direction. */
const ROLE_PAIRS = [
  ['sender', 'recipient'],
  ['sender', 'receiver'],
  ['sender', 'to'],
  ['from', 'recipient'],
  ['caller', 'callee'],
  ['payer', 'payee'],
  ['follower', 'followee'],
  ['follower', 'followed'],
  ['citing', 'cited'],
];
const USUAL_PAIRS = SOURCE_WORDS.map((word, i) => [word, TARGET_WORDS[i]]);
const END_WORDS = [...new Set([...SOURCE_WORDS, ...TARGET_WORDS, ...ROLE_PAIRS.flat()])];
const WEIGHT_LIKE = /weight|^(?:w|wt|count|strength|value|score|amount|cost|distance|length|freq|frequency)$/;
const END_PREFIX = new RegExp(`^[\\W_]*(?:${END_WORDS.join('|')})`, 'i');

/** A name without case, punctuation or a comment mark. */
export function plainName(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}

/** As `plainName`, and without an ending as in `FromNodeId` or `source_id`. */
function stem(name: string): string {
  return plainName(name).replace(/(?:node|vertex)?(?:id|name)?$/, '');
}

/** Whether a name is one of those for an end of an edge. */
export function namesAnEnd(name: string): boolean {
  return END_PREFIX.test(name) && END_WORDS.includes(stem(name));
}

/** Whether a column of this name often holds weights, though not so surely that it is used unasked. */
export function mayNameWeights(name: string): boolean {
  return WEIGHT_LIKE.test(plainName(name));
}

/** The column whose name says that it is this end, or -1. */
export function findEnd(names: readonly string[], end: keyof EndColumns): number {
  const words = end === 'source' ? SOURCE_WORDS : TARGET_WORDS;
  return names.findIndex((name) => words.includes(stem(name)));
}

/** The columns that names give for both ends. Usual pairs come first: in `from,to,source`, the last is something else. */
export function findEnds(names: readonly string[]): EndColumns | undefined {
  const usual = findPair(names, USUAL_PAIRS);
  if (usual) return usual;
  const [source, target] = [findEnd(names, 'source'), findEnd(names, 'target')];
  return source >= 0 && target >= 0 ? { source, target } : findPair(names, ROLE_PAIRS);
}

function findPair(names: readonly string[], pairs: readonly string[][]): EndColumns | undefined {
  for (const words of [names.map(plainName), names.map(stem)]) {
    for (const pair of pairs) {
      const [source, target] = pair.map((word) => words.indexOf(word));
      if (source >= 0 && target >= 0) return { source, target };
    }
  }
  return undefined;
}

/** The column of this name, preferring an exact match to one in another case or spelling, or -1. */
export function findColumn(names: readonly string[], name: string): number {
  const exact = names.indexOf(name);
  const plain = plainName(name);
  return exact >= 0 || plain === '' ? exact : names.map(plainName).indexOf(plain);
}
