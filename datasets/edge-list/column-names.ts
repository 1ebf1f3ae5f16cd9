/** The columns of an edge's two ends, counted from 0. */
export interface EndColumns {
  readonly source: number;
  readonly target: number;
}

const SOURCE_WORDS = ['source', 'from', 'src', 'origin'];
const TARGET_WORDS = ['target', 'to', 'dst', 'destination', 'dest', 'tgt'];
const WEIGHT_LIKE = /weight|^(?:w|wt|count|strength|value|score|amount|cost|distance|length|freq|frequency)$/;
const END_PREFIX = new RegExp(`^[\\W_]*(?:${[...SOURCE_WORDS, ...TARGET_WORDS].join('|')})`, 'i');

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
  if (!END_PREFIX.test(name)) return false;
  const word = stem(name);
  return SOURCE_WORDS.includes(word) || TARGET_WORDS.includes(word);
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
  for (const words of [names.map(plainName), names.map(stem)]) {
    for (const [i, word] of SOURCE_WORDS.entries()) {
      const [source, target] = [words.indexOf(word), words.indexOf(TARGET_WORDS[i])];
      if (source >= 0 && target >= 0) return { source, target };
    }
  }
  const [source, target] = [findEnd(names, 'source'), findEnd(names, 'target')];
  return source >= 0 && target >= 0 ? { source, target } : undefined;
}

/** The column of this name, preferring an exact match to one in another case or spelling, or -1. */
export function findColumn(names: readonly string[], name: string): number {
  const exact = names.indexOf(name);
  const plain = plainName(name);
  return exact >= 0 || plain === '' ? exact : names.map(plainName).indexOf(plain);
}
