import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join as joinPath } from 'node:path';

import { describe, expect, test } from '@jest/globals';

import { ActorSystem } from '../../../actors/kernel/actor-system.js';
import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import { MAX_POSTPONED } from '../../../actors/wifi/pipeline/transmit/transmit-path.js';
import { RxStatus } from '../../../actors/wifi/pipeline/upper-mac/rx-status.js';
import { PACING_MS } from '../../../machines/wifi/block-ack-originator.js';
import { Secret } from '../../../protocols/kernel/secret.js';
import { parseAddress } from '../../../protocols/wifi/address.js';
import { FrameType, MacHeader } from '../../../protocols/wifi/mac-header.js';
import { BEACON_INTERVAL_MS } from '../../../sim/wifi/machines/access-point.js';
import { HOME_NETWORK, neighbourhoodOf } from '../../../sim/wifi/neighbourhood.js';
import { MAX_SIMULATED_STATIONS } from '../../../sim/wifi/radio.js';
import { describeNeeding } from '../../support/needs.js';
import { scratchFolder } from '../../support/scratch.js';
import { captureOf, upTo } from '../../support/wifi-captures.js';

const PASSPHRASE = new Secret(HOME_NETWORK.passphrase);

function scene(options = {}, seed = 1) {
  const clock = new VirtualClock();
  const world = new ActorSystem(clock);
  const near = neighbourhoodOf({ world, seed });
  const station = near.addStation({ name: 'phone', ...options });
  const events = [];
  station.events.subscribe((event) => events.push(event));
  const onAir = [];
  near.air.attach({
    channel: undefined,
    rssi: 0,
    hear: (frame) => onAir.push(new MacHeader(frame)),
  });
  const heard = (type) => events.filter((event) => event.type === `station.${type}`);
  const join = () => {
    station.join(HOME_NETWORK.ssid, PASSPHRASE);
    clock.advance(300);
  };
  const datagrams = () => heard('datagram').map(({ number }) => number);
  const sent = (type) => onAir.filter((header) => header.type === type);
  const stateOf = (id) => world.actor(id).ref.getSnapshot().value;
  return { clock, world, near, home: near.home, station, heard, join, datagrams, sent, stateOf };
}

describe('joining', () => {
  test('a scan lists the networks, strongest first, and a hidden one only by its name', () => {
    const { clock, near, station, heard } = scene();
    near.addAccessPoint({ name: 'shy', ssid: 'Shy', hidden: true });
    station.scan();
    clock.advance(200);
    station.scan('Shy');
    clock.advance(200);

    const [all, named] = heard('scanned').map(({ networks }) => networks);
    expect(all).toMatchObject([
      { ssid: 'Garage', channel: 6, rssi: -42, security: 'wpa2' },
      { ssid: 'Café am Eck', security: 'wpa2' },
      { ssid: 'Workshop', security: 'open' },
    ]);
    expect(named).toMatchObject([{ ssid: 'Shy' }]);
    expect(clock.pending).toBe(0);
  });

  test('the port goes from closed to controlled to open, and the network answers pings', () => {
    const { clock, home, station, heard, join } = scene();
    expect(station.port).toBe('closed');
    join();
    station.ping(HOME_NETWORK.gateway, 7, 60);
    station.ping('192.168.4.77', 8, 60);
    clock.advance(50);

    expect(heard('port').map(({ state }) => state)).toEqual(['controlled', 'open']);
    expect(heard('addressed')).toMatchObject([{ ip: '192.168.4.100', gateway: '192.168.4.1' }]);
    expect(heard('pong')).toMatchObject([{ from: '192.168.4.1', sequence: 7, bytes: 60 }]);
    expect(home.stations()).toEqual([station.address]);
  });

  test('an open network needs no handshake, and a fixed address no DHCP', () => {
    const { clock, station, heard } = scene();
    const fixed = { ip: '192.168.4.9', gateway: '192.168.4.1', mask: '255.0.0.0', dns: '0.0.0.0' };
    station.join('Workshop', undefined, fixed);
    clock.advance(300);

    expect(heard('port').map(({ state }) => state)).toEqual(['open']);
    expect(heard('connected')).toMatchObject([{ aid: 1 }]);
    expect(heard('addressed')).toMatchObject([fixed]);
  });

  test.each(['not-the-password', 'short', undefined])(
    'the password %p fails in the handshake',
    (text) => {
      const { clock, home, station, heard } = scene();
      station.join(HOME_NETWORK.ssid, text && new Secret(text));
      clock.advance(5_000);

      expect(heard('port').map(({ state }) => state)).toEqual(['controlled', 'closed']);
      expect(heard('left')).toMatchObject([{ cause: 'wrong-password', reasonCode: 15 }]);
      expect(home.stations()).toEqual([]);
    },
  );

  test.each([
    ['not-found', ({ station }) => station.join('Nowhere')],
    ['left', ({ station }) => station.leave()],
    ['beacon-lost', ({ home }) => home.stop()],
    ['deauthenticated', ({ home, station }) => home.disconnect(station.address, 5)],
    [
      'no-address',
      ({ near, station }) => {
        near.addAccessPoint({ name: 'mute', ssid: 'Mute', dhcp: false });
        station.join('Mute');
      },
    ],
  ])('a connection ends as %s', (cause, act) => {
    const story = scene();
    story.join();
    act(story);
    story.clock.advance(10_000);

    expect(story.heard('left').at(-1).cause).toBe(cause);
    expect(story.station.port).toBe('closed');
  });

  test('a full station table refuses one more', () => {
    const { clock, near, heard, station } = scene();
    for (const index of upTo(MAX_SIMULATED_STATIONS)) {
      near.addStation({ name: `other${index}` }).join('Workshop');
    }
    clock.advance(300);
    station.join('Workshop');
    clock.advance(300);

    expect(heard('left')).toMatchObject([{ cause: 'refused', reasonCode: 17 }]);
  });

  test('an access point with an impossible passphrase is refused, and leaves nothing behind', () => {
    const { world, near } = scene();
    const actors = world.actors().length;
    const passphrase = new Secret('x'.repeat(200));

    expect(() => near.addAccessPoint({ name: 'bad', ssid: 'Bad', passphrase })).toThrow('8 to 63');
    expect(world.actors()).toHaveLength(actors);
  });

  test('no key or passphrase is in any snapshot', () => {
    const { world, join } = scene();
    join();
    const snapshots = JSON.stringify(world.actors().map(({ ref }) => ref.getPersistedSnapshot()));

    expect(snapshots).toContain('established');
    expect(snapshots).not.toMatch(/open-sesame|Buffer|[0-9a-f]{16}/);
  });
});

describe('traffic', () => {
  test.each([1, 2, 3])('bad air (seed %d) neither repeats nor reorders a datagram', (seed) => {
    const { clock, near, home, station, join, datagrams, sent } = scene({}, seed);
    join();
    near.air.setConditions({ loss: 0.6, reordering: 0.4, duplication: 0.3 });
    for (let burst = 0; burst < 20; burst++) {
      home.stream(10, station.address);
      clock.advance(100);
    }

    expect(datagrams().length).toBeGreaterThan(180);
    expect(datagrams()).toEqual([...new Set(datagrams())].sort((a, b) => a - b));
    expect(sent(FrameType.blockAckRequest).length).toBeGreaterThan(0);
    expect(station.radio.tally.dropped.duplicate).toBeGreaterThan(0);
  });

  test('a broadcast arrives under the group key', () => {
    const { clock, home, join, datagrams } = scene();
    home.stream(2);
    join();
    home.stream(2);
    clock.advance(10);

    expect(datagrams()).toEqual([2, 3]);
  });

  test('an idle agreement is deleted by the recipient, and made again after a pause', () => {
    const { clock, home, station, join, stateOf } = scene();
    const originator = `originator:wifi-home:${station.address}:0`;
    join();
    expect(stateOf(originator)).toBe('active');
    clock.advance(10_500);
    home.stream(1, station.address);
    expect(stateOf(originator)).toBe('pacing');

    clock.advance(PACING_MS);
    home.stream(1, station.address);
    clock.advance(10);
    expect(stateOf(originator)).toBe('active');

    home.radio.transmit.endAgreement(parseAddress(station.address), 0);
    clock.advance(10);
    expect(stateOf(`recipient:phone:${home.address}:0`)).toBe('none');
  });
});

describeNeeding(['tshark'], 'a monitor interface', () => {
  test("hears others' frames, which tshark decrypts to DHCP and a ping", () => {
    const { clock, near, station, join } = scene();
    const frames = [];
    const statuses = new Set();
    near.addStation({
      name: 'monitor',
      monitor: (mpdu, status) => frames.push(mpdu) && statuses.add(status),
    });
    join();
    station.ping(HOME_NETWORK.gateway, 1, 33);
    clock.advance(10);
    const path = joinPath(scratchFolder(), 'air.pcap');
    writeFileSync(path, captureOf(frames));
    const key = `uat:80211_keys:"wpa-pwd","${HOME_NETWORK.passphrase}:${HOME_NETWORK.ssid}"`;
    const filter = 'ip || _ws.malformed || _ws.expert.severity >= warning';
    const shown = execFileSync('tshark', ['-r', path, '-o', key, '-Y', filter], { stdio: 'pipe' });

    expect(`${shown}`.trim().split('\n')).toEqual(
      ['DHCP Discover', 'DHCP ACK', '(ping) request', '(ping) reply'].map((text) =>
        expect.stringContaining(text),
      ),
    );
    expect(statuses).toEqual(
      new Set([RxStatus.monitor | RxStatus.copy, RxStatus.monitor | RxStatus.allocate]),
    );
  });
});

describe('power save', () => {
  test('frames wait for the beacon, and come one for each PS-Poll', () => {
    const { clock, home, station, join, datagrams, sent } = scene();
    join();
    station.setPowerSave(true);
    clock.advance(5);
    home.stream(3, station.address);
    home.stream(1);
    clock.advance(100);
    expect(datagrams()).toEqual([]);

    clock.advance(BEACON_INTERVAL_MS);
    expect(datagrams()).toEqual([3, 0, 1, 2]);
    expect(sent(FrameType.psPoll)).toHaveLength(3);
  });

  test('under U-APSD they come in service periods of the agreed length', () => {
    const twoFramesForAll = 0x2f;
    const { clock, home, station, join, datagrams, sent } = scene({ qosInfo: twoFramesForAll });
    join();
    station.setPowerSave(true);
    clock.advance(5);
    home.stream(5, station.address);
    clock.advance(BEACON_INTERVAL_MS);

    expect(datagrams()).toEqual(upTo(5));
    const endings = sent(FrameType.qosData).map((header) => header.endsServicePeriod);
    expect(endings.slice(-5)).toEqual([false, true, false, true, true]);
    expect(sent(FrameType.psPoll)).toEqual([]);
  });

  test('waking brings the newest of them at once', () => {
    const { clock, home, station, join, datagrams } = scene();
    join();
    station.setPowerSave(true);
    clock.advance(5);
    home.stream(MAX_POSTPONED + 2, station.address);
    station.setPowerSave(false);
    clock.advance(20);

    expect(datagrams()).toEqual(upTo(MAX_POSTPONED + 2).slice(2));
    expect(home.radio.transmit.counters.droppedPostponed).toBe(2);
  });
});
