import { sparkBackend } from 'shuffless';
import { inject } from 'vitest';

/** The compiler and the collector that take the least processor time in a short run. */
const SHORT_LIVED = '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC';

const { master, conf, env } = inject('spark');
Object.assign(process.env, env);
globalThis.backendUnderTest = sparkBackend({
  master,
  conf: {
    ...conf,
    'spark.eventLog.enabled': false,
    'spark.driver.extraJavaOptions': SHORT_LIVED,
    'spark.executor.extraJavaOptions': SHORT_LIVED,
  },
});
