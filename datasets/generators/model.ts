/** Ids are 32-bit integers. */
export const MAX_VERTICES = 2 ** 31 - 1;

/** About how many edges a chunk has. Changing it changes the graph of every seed. */
export const CHUNK_EDGES = 4096;

export type Emit = (source: number, target: number) => void;

/**
 * A graph as a row of positions, such as its edges or its pairs of vertices. They are cut into chunks, whatever the
 * partitions, and each chunk has a random series of its own: so one seed gives one graph.
 */
export interface Model {
  readonly positions: number;
  /** The edges to expect at a position. */
  readonly density: number;
  /** Emits the edges at the positions from `start` up to `end`. */
  draw(start: number, end: number, random: () => number, emit: Emit): void;
  /** For ids that are text. */
  name?(id: number): string;
}

export function positionsPerChunk({ positions, density }: Model): number {
  return Math.max(1, Math.min(positions, Math.ceil(CHUNK_EDGES / density)));
}
