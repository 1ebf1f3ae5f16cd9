// scripts/spark-cluster.mjs, which lies outside what `tsc -p bench` compiles.
type Properties = Readonly<Record<string, string>>;

export interface Cluster {
  readonly master: string;
  readonly conf: Properties;
  readonly env: Properties;
  readonly eventLogs: string;
  readonly workDir: string;
  stop(): Promise<void>;
}

interface Starter {
  startCluster(): Promise<Cluster>;
  runScript(options: { script: string; args: string[]; master: string; conf: Properties }): Promise<void>;
}

export const { startCluster, runScript }: Starter = await import(
  new URL('../../../scripts/spark-cluster.mjs', import.meta.url).href
);
