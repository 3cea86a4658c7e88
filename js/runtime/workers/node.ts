// A Node worker's script.
import { writeSync } from 'node:fs';
import { parentPort, workerData } from 'node:worker_threads';
import { readFileInto } from '../disk.js';
import { serve } from '../host.js';
import type { Failure, FromWorker, Post } from '../protocol.js';

/** The command line's main thread waits inside WebAssembly for this one's share of the work, and reads no message. */
function endCommand(error: Failure, words: string[]) {
  writeSync(2, `\nmeshwright ${words[0]}: ${error.message}\n`);
  if (words.includes('--json')) writeSync(1, `${JSON.stringify({ error: { place: {}, ...error } }, null, 2)}\n`);
  process.kill(process.pid, 'SIGKILL');
}

const post: Post<FromWorker> = (message, transfer) => {
  if (message.type === 'crash' && workerData?.command) return endCommand(message.error, workerData.command);
  parentPort?.postMessage(message, transfer as ArrayBuffer[]);
};

parentPort?.on('message', serve(post, readFileInto));
