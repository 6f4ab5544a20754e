import { describe, expect, test } from '@jest/globals';

import { BUFFERED_BYTES } from '../../../../actors/bluetooth/client/bluetooth-socket.js';
import { sleep } from '../../../../actors/kernel/clock.js';
import { ibusTapMachine } from '../../../../machines/bluetooth/profiles/catalogue.js';
import { fromHex } from '../../../../protocols/kernel/hex.js';
import { simulatedBridge } from '../../../../sim/simulated-bridge.js';
import { running } from './rig.js';

/** A test on a bridge with this config, in a car whose key is on. */
const story = (config) => (title, run) =>
  test(title, () => {
    const rig = simulatedBridge({ strict: true, config });
    const events = [];
    rig.bridge.bus.traffic.subscribe(({ event }) => events.push(event));
    const heard = (type) => events.filter((event) => event.type === type);
    const wait = (ms = 1_000) => sleep(rig.clock, ms);
    rig.car.ignition('on');
    return running(rig.clock, async () => {
      await wait(2_000);
      await run({ ...rig, ...rig.profiles, heard, wait });
    });
  });

story({})(
  'with nothing configured, the car offers nothing',
  async ({ peer, phone, openHandles }) => {
    expect(openHandles()).toBe(0);
    expect(await peer(phone).discover()).toEqual([]);
  },
);

describe('the I-Bus over SPP', () => {
  const withTap = story({ spp: { ibus: true } });
  const countersOf = (bridge) => bridge.snapshot('ibusTap', ibusTapMachine).context.counters;
  const textOf = (socket) => {
    const read = { text: '' };
    socket.setEncoding('utf8').on('data', (text) => (read.text += text));
    return read;
  };

  withTap(
    'a paired phone reads frames, and what it writes goes nowhere',
    async ({ peer, phone, car, wait, heard }) => {
      expect(await peer(phone).discover()).toEqual([{ name: 'I-Bus', channel: 1 }]);
      const socket = await peer(phone).connect('spp', 1);
      const read = textOf(socket);

      socket.write(fromHex('3F 05 00 0C 34 01 03'));
      socket.write('3F 05 00 0C 34 01 03\r\n'.repeat(5_000));
      car.wheel.tap('next');
      await wait();

      expect(read.text).toContain('50 04 68 3B 01 06\r\n');
      expect(socket.writableLength).toBe(0);
      expect(
        heard('ibus.traffic').filter(({ frame }) => frame[0] === 0x3f && frame[3] === 0x0c),
      ).toEqual([]);
    },
  );

  withTap(
    'a device that is not paired is refused, as is one that the car has forgotten',
    async ({ peer, phone, bridge, wait, heard }) => {
      const stranger = phone.nearby.addPhone();
      await expect(peer(stranger).connect('spp', 1, { secure: false })).rejects.toThrow();
      bridge.send({ type: 'bluetooth.forget', address: phone.address });
      await wait();

      const socket = await peer(phone).connect('spp', 1);

      expect(await socket.toArray()).toEqual([]);
      expect(heard('ibusTap.readers')).toEqual([]);
    },
  );

  withTap('a third reader is turned away', async ({ peer, phone, bridge }) => {
    const others = ['0A', '0B'].map((end) =>
      phone.nearby.addPhone({ paired: true, address: `02:00:00:00:00:${end}` }),
    );
    const sockets = [];
    for (const device of [phone, ...others]) sockets.push(await peer(device).connect('spp', 1));

    expect(await sockets[2].toArray()).toEqual([]);
    expect(countersOf(bridge).refusedReaders).toBe(1);
  });

  withTap(
    'a reader that stalls loses whole frames, and is told how many',
    async ({ peer, phone, bridge, wait }) => {
      const socket = await peer(phone).connect('spp', 1);
      const frame = new Uint8Array(100).fill(0xab);
      for (let count = 0; count < 1_000; count++)
        bridge.send({ type: 'ibus.traffic', kind: 'received', frame });

      const read = textOf(socket);
      await wait();

      const arrived = read.text.match(/^(AB ){99}AB\r$/gm).length;
      const lost = Number(/^# frames left out: (\d+)\r$/m.exec(read.text)[1]);
      expect(arrived * 301).toBeLessThan(BUFFERED_BYTES + 301);
      expect(lost).toBeGreaterThanOrEqual(1_000 - arrived);
      expect(countersOf(bridge).droppedFrames).toBe(lost);
    },
  );

  withTap(
    'it outlives crashes, and a restart of the stack',
    async ({ peer, phone, bridge, car, wait }) => {
      const first = await peer(phone).connect('spp', 1);
      const read = textOf(first);
      for (const id of [
        'ibusTap',
        'ibusTapService',
        'server:ibus',
        `connection:spp:${phone.address}:1`,
      ])
        bridge.crash(id);
      await wait();
      car.wheel.tap('previous');
      await wait();
      expect(read.text).toContain('50 04 68 3B 08 0F');

      phone.stack.setRunning(false);
      await wait();
      phone.stack.setRunning(true);
      await wait(5_000);

      expect(first.destroyed).toBe(true);
      expect(await peer(phone).discover()).toEqual([{ name: 'I-Bus', channel: 1 }]);
    },
  );
});

describe('the wheel as media keys', () => {
  const withKeys = story({ hid: { media_keys: true, video_remote: true } });

  withKeys('a tap skips on a tablet, and a hold winds', async ({ peer, phone, car, wait }) => {
    const tablet = await peer(phone.nearby.addPhone({ paired: true, profiles: [] })).actAsKeyHost();
    await tablet.connect();

    car.wheel.tap('next');
    await wait();
    car.wheel.hold('previous');
    await wait(3_000);

    expect(await tablet.keys()).toEqual([['next'], [], ['rewind'], []]);
  });

  withKeys('the first press calls the current phone', async ({ peer, phone, car, wait }) => {
    const host = await peer(phone).actAsKeyHost();

    for (const key of ['next', 'previous']) {
      car.wheel.tap(key);
      await wait();
    }

    expect((await host.keys()).flat()).toEqual(['previous']);
  });

  withKeys(
    'a phone that plays through the changer skips once',
    async ({ peer, phone, car, wait }) => {
      const host = await peer(phone).actAsKeyHost();
      await host.connect();
      car.radio.select('changer');
      await wait(3_000);

      car.wheel.tap('next');
      await wait();

      expect([phone.player.trackNumber, host.reports]).toEqual([2, []]);
    },
  );

  withKeys(
    "a phone's unplug leaves it paired for its music",
    async ({ peer, phone, bridge, wait }) => {
      const host = await peer(phone).actAsKeyHost();
      await host.connect();

      host.unplug();
      await wait(2_000);

      expect(host.isConnected).toBe(false);
      expect(bridge.latest('bluetooth.devices').devices[0]).toMatchObject({
        paired: true,
        connected: true,
      });
    },
  );
});

describe('the video remote', () => {
  const withRemote = story({ hid: { media_keys: true, video_remote: true } });

  withRemote(
    'it is called once paired, and wakes again at a key',
    async ({ addRemote, bridge, wait, heard }) => {
      const { device, remote } = await addRemote({ paired: false });
      bridge.send({ type: 'pairing.open' });
      device.pair();
      await wait(3_000);
      expect(remote.isConnected).toBe(true);

      await remote.tap('playPause');
      await remote.tap('right');
      await wait();
      device.disconnect();
      await wait(2_000);
      await remote.tap('next');
      await wait();

      expect(heard('video.key').map(({ key }) => key)).toEqual(['playPause', 'forward', 'next']);
    },
  );

  withRemote(
    'it works on after its host has crashed',
    async ({ addRemote, bridge, wait, heard }) => {
      const { device, remote } = await addRemote();
      await wait(2_000);

      bridge.crash(`hidHost:${device.address}`);
      await wait();
      await remote.tap('stop');
      await wait();

      expect(heard('supervisor.crashed')).toHaveLength(1);
      expect(heard('video.key').map(({ key }) => key)).toEqual(['stop']);
    },
  );
});

test('a service that cannot start says why once, and starts when it can', async () => {
  const { bridge, clock, profiles } = simulatedBridge({
    strict: true,
    config: { hid: { video_remote: true } },
  });
  const notices = [];
  bridge.bus.stream('system.notice').subscribe(({ message }) => notices.push(message));

  await running(clock, async () => {
    await sleep(clock, 100);
    bridge.send({ type: 'server.stop', server: 'hidHost' });
    await sleep(clock, 100);
    bridge.send({ type: 'server.start', server: 'rival', offer: { profile: 'hidHost' } });
    await sleep(clock, 20_000);
    bridge.send({ type: 'server.stop', server: 'rival' });
    await sleep(clock, 40_000);
  });

  expect(notices.filter((message) => message.includes('video remote'))).toEqual([
    'The video remote is on',
    'The video remote is off: There is a hidHost server already',
    'The video remote is on',
  ]);
  expect(profiles.openHandles()).toBe(2);
});
