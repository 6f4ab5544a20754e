// The least that can answer a radio: it waits out the idle gap after a ping, and writes the answer.
import { openSync, writeSync } from 'node:fs';
import { ReadStream } from 'node:tty';

import { IDLE_GAP_MS } from '../../machines/ibus/timing.js';

const PING = Buffer.from('6803180172', 'hex');
const ANSWER = Buffer.from('180468020076', 'hex');
const ANNOUNCE = Buffer.from('1804ff0201e0', 'hex');

const device = openSync(process.argv[2] ?? '', 'r+');
new ReadStream(device).on('data', (bytes: Buffer) => {
  if (bytes.includes(PING)) setTimeout(() => writeSync(device, ANSWER), IDLE_GAP_MS);
});
writeSync(device, ANNOUNCE);
