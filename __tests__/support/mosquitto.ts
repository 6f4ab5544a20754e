import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';

import { afterEach } from '@jest/globals';

import { eventually } from './eventually.js';
import { findProgram } from './needs.js';
import { scratchFolder } from './scratch.js';

const stops = [];
afterEach(() => Promise.all(stops.splice(0).map((stop) => stop())));

/** Mosquitto cannot be told to choose a port itself. */
async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** A broker on loopback, until the test ends. Pass the port of a stopped one to bring that back. */
export async function startMosquitto(port?: number) {
  port ??= await freePort();
  const config = join(scratchFolder(), 'mosquitto.conf');
  writeFileSync(config, `listener ${port} 127.0.0.1\nallow_anonymous true\n`);
  const broker = spawn(findProgram('mosquitto'), ['-c', config], { stdio: 'ignore' });
  const ended = once(broker, 'close');
  const stop = () => {
    broker.kill('SIGKILL');
    return ended;
  };
  stops.push(stop);
  await eventually(async () => {
    const socket = connect(port, '127.0.0.1');
    await once(socket, 'connect');
    socket.destroy();
  });
  return { port, url: `mqtt://127.0.0.1:${port}`, stop };
}
