import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';

/** A master's address at which a server takes connections and says nothing, until it is closed. */
export async function silentMaster() {
  const server = createServer((socket) => socket.on('error', () => {}).resume()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return { master: `spark://127.0.0.1:${(server.address() as AddressInfo).port}`, close: () => void server.close() };
}

/** A master's address whose port has just been closed. */
export async function closedMaster() {
  const { master, close } = await silentMaster();
  close();
  return master;
}
