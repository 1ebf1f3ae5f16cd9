/** The least whole `n` for which `setup + n * partitioned < n * shuffled`. */
export function paysOffAfter(setup: number, partitioned: number, shuffled: number): number | 'never' {
  return partitioned < shuffled ? Math.floor(setup / (shuffled - partitioned)) + 1 : 'never';
}
