import { connect } from 'node:net';

const STANDALONE = 'spark://';
const CONNECT_MS = 10_000;

/** What to do about a master that does not answer. */
export const CHECK_MASTER =
  "Check that the master runs, and that the address is the one at the top of its web page. 'local[*]' needs no cluster";

/** Whether the whole cluster is on this machine, so that the driver need not listen on a network. */
export function isOnThisMachine(master: string): boolean {
  return /^(local($|\[|-cluster\[)|spark:\/\/(localhost|127(\.\d+){3}):\d+$)/.test(master);
}

/** Rejects if no host of a standalone master takes a connection, which Spark would take a minute to say. */
export async function reachMaster(master: string): Promise<void> {
  if (!master.startsWith(STANDALONE)) return;
  const urls = master.slice(STANDALONE.length).split(',');
  const addresses = urls.map((each) => (URL.canParse(STANDALONE + each) ? new URL(STANDALONE + each) : undefined));
  if (!addresses.every((address): address is URL => Boolean(address?.port))) {
    throw new Error(`The Spark master ${master} needs a host and a port, as in spark://HOST:7077`);
  }
  await Promise.any(addresses.map(reach)).catch(({ errors }: AggregateError) => {
    throw new Error(`The Spark master ${master} does not answer (${errors.join(', ')}). ${CHECK_MASTER}`);
  });
}

function reach({ hostname, port }: URL): Promise<void> {
  return new Promise((resolve, reject) => {
    const socket = connect({ host: hostname.replace(/^\[|\]$/g, ''), port: Number(port), timeout: CONNECT_MS });
    socket.on('connect', () => resolve(void socket.destroy()));
    socket.on('error', (error: NodeJS.ErrnoException) => reject(error.code ?? error.message));
    socket.on('timeout', () => {
      socket.destroy();
      reject(`no connection in ${CONNECT_MS / 1000} s`);
    });
  });
}
