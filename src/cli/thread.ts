// The thread in which a command runs.
import { parentPort, workerData } from 'node:worker_threads';
import { attachSupervisor } from '../base/supervision.ts';
import { dispatch, failure } from './dispatch.ts';
import { lostOutput, openStreams } from './streams.ts';
import type { FromThread, Order } from './supervisor.ts';

const { args, terminals, remains, crash }: Order = workerData;

function send(message: FromThread): void {
  parentPort?.postMessage(message);
}

function leave(code: number): void {
  const lost = lostOutput();
  send({ type: 'exit', code: lost ? failure(lost, args) : code });
}

openStreams(terminals, () => send({ type: 'input' }));
attachSupervisor({ send, remains });
process.on('uncaughtException', (error) => leave(failure(error, args)));
leave(crash ? failure(crash, args) : await dispatch(args).catch((error) => failure(error, args)));
