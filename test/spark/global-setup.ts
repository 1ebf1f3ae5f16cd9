import type { TestProject } from 'vitest/node';
import { startCluster } from '../../scripts/spark-cluster.mjs';

declare module 'vitest' {
  interface ProvidedContext {
    /** The running cluster: `inject('spark')`. */
    spark: Omit<Awaited<ReturnType<typeof startCluster>>, 'stop'>;
  }
}

export default async function setup(project: TestProject) {
  const { stop, ...cluster } = await startCluster();
  project.provide('spark', cluster);
  return stop;
}
