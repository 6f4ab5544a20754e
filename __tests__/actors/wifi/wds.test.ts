import { expect, test } from '@jest/globals';

import { ActorSystem } from '../../../actors/kernel/actor-system.js';
import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import { Keyring } from '../../../actors/wifi/pipeline/keys/keyring.js';
import { LinkJournals } from '../../../actors/wifi/pipeline/link-journal.js';
import { NetworkDirectory } from '../../../actors/wifi/pipeline/network-directory.js';
import { ReceivedFrame } from '../../../actors/wifi/pipeline/received-frame.js';
import { DEFAULT_SETTINGS } from '../../../actors/wifi/pipeline/receiver-context.js';
import { Receiver } from '../../../actors/wifi/pipeline/upper-mac/receiver.js';
import { BOTH_DS, buildHeader, Flag, FrameType } from '../../../protocols/wifi/mac-header.js';
import { spanOf } from '../../../protocols/wifi/span.js';
import { connected, numbered, replay } from '../../support/wifi-captures.js';

const OWN = 2;
const [BEYOND_US, BEYOND_PEER] = [100, 102];

function bridgeEnd() {
  const [delivered, fates] = [[], []];
  const surroundings = {
    settings: DEFAULT_SETTINGS,
    actors: new ActorSystem(new VirtualClock()).spawner('wifi', (error) => fates.push(error)),
    keyring: new Keyring(),
    networks: new NetworkDirectory(),
    journals: new LinkJournals(),
  };
  const receiver = new Receiver(surroundings, {
    address: OWN,
    name: 'bridge',
    adapter: {
      enable: () => true,
      reset: () => true,
      disable: () => undefined,
      transmit: () => false,
    },
    host: {
      deliver: ({ destination, source }, _, port) => delivered.push({ destination, source, port }),
      settle: (_, fate) => fates.push(fate),
      indicate: () => undefined,
    },
  });
  receiver.device.command('device.open');
  const hear = (flags, addresses) => {
    const mpdu = Buffer.concat([
      buildHeader({ type: FrameType.data, flags, addresses }),
      numbered(0),
    ]);
    const frame = new ReceivedFrame();
    frame.load(spanOf(mpdu), 0, mpdu.length);
    receiver.receive(frame);
  };
  return { device: receiver.device, delivered, fates, hear };
}

test("a 4-address frame comes up on its peer's port, whoever it is for", () => {
  const { device, delivered, fates, hear } = bridgeEnd();
  for (const peer of [10, 12, 10]) hear(BOTH_DS, [OWN, peer, BEYOND_US, BEYOND_PEER]);
  hear(Flag.toDs, [OWN, 14, BEYOND_US]);

  expect(delivered).toEqual(
    [1, 2, 1].map((port) => ({ destination: BEYOND_US, source: BEYOND_PEER, port })),
  );
  expect(fates.at(-1)).toBe('filtered');
  expect([0, 1, 2].map((port) => device.countersOf(port).rxPackets)).toEqual([0, 2, 1]);
});

test('a seventh peer shares port 0', () => {
  const { delivered, hear } = bridgeEnd();
  for (const peer of [10, 12, 14, 16, 18, 20, 22]) hear(BOTH_DS, [OWN, peer, OWN, BEYOND_PEER]);

  expect(delivered.map(({ port }) => port)).toEqual([1, 2, 3, 4, 5, 6, 0]);
});

test.each(['CCMP-128', 'GCMP-256', 'TKIP'])('%s protects the fourth address', (pairwise) => {
  const { link, start } = connected({ pairwise });
  const [honest, altered] = [0, 1].map((number) =>
    link.data(numbered(number), { flags: Flag.toDs, far: BEYOND_PEER }),
  );
  altered[29] ^= 2;
  const { packets, numbers } = replay([start, honest, altered]);

  expect([numbers, packets.at(-1).source]).toEqual([[0], BEYOND_PEER]);
});
