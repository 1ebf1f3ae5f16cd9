// The entry point of a pool thread.
import { workerData } from 'node:worker_threads';
import { Store } from '../../memory/store.js';
import type { Reply, TaskMessage, WorkerSetup } from './messages.js';
import { runInStore } from './run-in-store.js';

const setup = workerData as WorkerSetup;
const store = new Store(setup.store);

export function runTask(message: TaskMessage): Promise<Reply> {
  return runInStore(store, setup.budget, message);
}
