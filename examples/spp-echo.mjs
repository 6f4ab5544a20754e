// A Bluetooth serial port that says back whatever it hears, and a simulated phone that tries it.
// On hardware, take `bluetooth` from `await openBluetooth({ name: 'Echo' })` in 'dashbridge'.
import assert from 'node:assert/strict';
import { once } from 'node:events';

import { realClock } from 'dashbridge';
import { simulatedBluetooth } from 'dashbridge/sim';

const { bluetooth, phone, peer } = simulatedBluetooth(realClock());

await bluetooth.spp.init();
await bluetooth.spp.listen({ name: 'Echo' }, (socket) => socket.pipe(socket));

const [service] = await peer(phone).discover();
const socket = await peer(phone).connect('spp', service.channel);
socket.write('Hello, car');
const [echo] = await once(socket, 'data');

assert.equal(String(echo), 'Hello, car');
console.log(`${service.name}, on channel ${service.channel}, said: ${echo}`);
await bluetooth.close();
