import type { SparkBackendOptions } from '../spark-backend.js';

/** Spark's properties: ours, and the user's over them. */
export function propertiesFor({ master, conf }: SparkBackendOptions): NonNullable<SparkBackendOptions['conf']> {
  return {
    'spark.app.name': 'shuffless',
    // A task still goes to its data first, but a stage of milliseconds must not wait seconds for a busy executor.
    'spark.locality.wait': 0,
    'spark.cleaner.referenceTracking.cleanCheckpoints': true,
    // An executor would otherwise look for peers once a minute, and meanwhile keep single copies beside one that died.
    'spark.storage.cachedPeersTtl': 0,
    'spark.storage.maxReplicationFailures': 3,
    // Spark would log some forty lines a stage.
    ...(!process.env.SHUFFLESS_DEBUG && { 'spark.log.level': 'WARN', 'spark.executor.syncLogLevel.enabled': true }),
    ...(master?.startsWith('local') && { 'spark.shuffless.node': process.execPath }),
    ...conf,
  };
}

/** In local mode Spark tries a task only once, unless the master names a number of attempts. */
export function withRetries(master: string): string {
  return master.replace(/^local(?:\[(\d+|\*)\])?$/, (_, threads = 1) => `local[${threads},4]`);
}
