import type { SimulatedReceiver, SimulatedReceiverOptions } from './receiver-api.js';
import { ReceiverUnderTest } from './receiver-under-test.js';
import { ScriptedStation } from './scripted-station.js';

/**
 * Feeds chosen 802.11 frames through the lower MAC's rings and interrupt, the ciphers and the upper MAC.
 * Like a real chip, and unlike the replay of a capture, it infers nothing.
 *
 * @example
 * const rx = simulatedReceiver();
 * rx.associate();
 * rx.addBlockAck({ tid: 0, start: 0 });
 * rx.data({ tid: 0, sequence: 1 });
 * rx.data({ tid: 0, sequence: 0 });
 * rx.clock.advance(10);
 * rx.delivered.map((packet) => packet.sequence); // [0, 1]
 */
export function simulatedReceiver(options: SimulatedReceiverOptions = {}): SimulatedReceiver {
  const receiver = new ReceiverUnderTest(options);
  const station = new ScriptedStation();
  const { clock, system, delivered, fates } = receiver;
  return {
    clock,
    system,
    delivered,
    fates,
    get state() {
      return receiver.state();
    },
    associate: ({ secured = false } = {}) => receiver.exchange(station.associate(secured)),
    handshake: () => receiver.exchange(station.handshake()),
    deauthenticate: () => receiver.exchange([station.deauthenticate()]),
    addBlockAck: (terms = {}) => receiver.exchange([station.addBlockAck(terms)]),
    blockAckRequest: (request) => receiver.exchange([station.blockAckRequest(request)]),
    deleteBlockAck: (agreement = {}) => receiver.exchange([station.deleteBlockAck(agreement)]),
    data: (frame = {}) => receiver.hear(station.data(frame)),
    raw: (mpdu) => receiver.hear(Buffer.from(mpdu)),
    powerSave: (dozes) => receiver.exchange([station.powerSave(dozes)]),
    psPoll: () => receiver.exchange([station.psPoll()]),
  };
}
