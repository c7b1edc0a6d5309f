import { parentPort, workerData } from 'node:worker_threads';
import { runBurst } from './burst.ts';

// Each refused conditional write is an error, and taking their stacks is a tenth of the simulation's time.
Error.stackTraceLimit = 0;

parentPort?.postMessage(await runBurst(workerData));
