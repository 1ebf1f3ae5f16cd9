// A thread that ends the process when its executor has died, though a closure keeps the main thread for ever.
import { workerData } from 'node:worker_threads';

setInterval(() => {
  if (process.ppid !== workerData) process.kill(process.pid, 'SIGKILL');
}, 500);
