// Every transformation whose partitioner or number of partitions is not the same in all three. A text has the layouts
// for the three inputs: plain (3 and 2 partitions), alike (hash 4 both) and unlike (hash 2 and hash 5).
// A language that is not named agrees with ours. docs/from-spark.md tells users of each.

// PySpark joins by grouping a union, which has the partitions of both sides unless they are partitioned alike.
const join = { ours: 'hash 3, hash 4, hash 5', python: 'hash 5, hash 4, hash 7' };

export const differences: Record<string, { ours: string; python?: string; scala?: string }> = {
  join,
  leftOuterJoin: join,
  rightOuterJoin: join,
  fullOuterJoin: join,
  cogroup: join,
  groupWith: { ours: 'hash 3, hash 4, hash 5', python: 'hash 8, hash 4, hash 9' },
  intersection: { ours: 'none 3, none 4, none 5', python: 'none 5, none 8, none 7' },
  subtract: { ours: 'none 3, none 4, none 2', python: 'none 5, none 8, none 7' },
  subtractByKey: { ours: 'hash 3, hash 4, hash 2', python: 'hash 5, hash 4, hash 7' },

  // PySpark shuffles where Scala can work in place.
  distinct: { ours: 'none 3, hash 4, hash 2', python: 'none 3, none 4, none 2' },
  'distinct, count': { ours: 'none 2, none 2, hash 2', python: 'none 2, none 2, none 2' },
  'reduceByKey after custom': { ours: 'custom 3, custom 3, custom 3', python: 'hash 3, hash 3, hash 3' },

  // Scala applies a partitioner that was made for the old keys to the new ones.
  'groupBy after custom': { ours: 'hash 3, hash 3, hash 3', scala: 'custom 3, custom 3, custom 3' },
  // Scala samples at the call, and so can drop partitions that no key would fill.
  'sortByKey, one key': { ours: 'range 4, range 4, range 4', scala: 'range 2, range 2, range 2' },
  // Scala removes the partitions outside the range, and the partitioner with them. Ours stay, empty.
  'filterByRange after a sort': { ours: 'range 3, range 3, range 3', scala: 'none 1, none 1, none 1' },
};
