// Runs in the phone's guest: the Bluetooth lab's stand-in phone, taking one word at a time on a socket.
import { createServer } from 'node:net';
import { finished } from 'node:stream/promises';

import { startGateway } from '../../lab/rig/gateway.js';
import { peer } from '../../lab/rig/peer.js';
import { peerSide, powerOn } from '../../lab/rig/services.js';
import { tone } from '../../support/tone.js';

await powerOn(peerSide);
await peer.registerAgent({ asDefault: true });
const player = await peer.startPlayer();
await startGateway();

const ACTIONS = {
  pair: () => peer.pair(),
  state: () => ({ ...player, car: peer.car }),
  async tone() {
    await finished((await peer.openSound()).end(tone(96_000)), { readable: false });
  },
};

createServer({ allowHalfOpen: true }, (socket) => {
  socket.on('error', () => undefined);
  socket.once('data', async (word) => {
    try {
      socket.end(JSON.stringify({ result: await ACTIONS[String(word).trim()]() }));
    } catch (error) {
      socket.end(JSON.stringify({ error: String(error) }));
    }
  });
}).listen('/run/phone.sock');
