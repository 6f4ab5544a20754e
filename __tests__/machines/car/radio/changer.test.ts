import { describe, expect, test } from '@jest/globals';

import { createBridge } from '../../../../actors/bridge.js';
import { radioSubsystem } from '../../../../actors/car/radio/subsystem.js';
import { ibusSubsystem } from '../../../../actors/ibus/subsystem.js';
import { ActorSystem } from '../../../../actors/kernel/actor-system.js';
import { VirtualClock } from '../../../../actors/kernel/virtual-clock.js';
import { parseConfig } from '../../../../actors/parse-config.js';
import { simulateBus } from '../../../../sim/ibus/bus.js';

const ANNOUNCE = '18 04 FF 02 01 E0';
const ASK_IGNITION = '18 03 80 10 8B';
const [PING, PONG] = ['68 03 18 01 72', '18 04 68 02 00 76'];
const [KEY_OFF, KEY_ON, CRANKING] = ['80 04 BF 11 00 2A', '80 04 BF 11 03 29', '80 04 BF 11 07 2D'];
const [STATUS, STOP, PLAY] = [
  '68 05 18 38 00 00 4D',
  '68 05 18 38 01 00 4C',
  '68 05 18 38 03 00 4E',
];
const STOPPED = '18 0A 68 39 00 02 00 3F 00 01 01 7E';
const PLAYING = '18 0A 68 39 02 09 00 3F 00 01 01 77';

/** The changer on a bare bus: no phone, and no module but what the test plays. */
function onBench(radio = {}) {
  const clock = new VirtualClock();
  const bridge = createBridge(clock);
  const bus = simulateBus(new ActorSystem(clock), 1);
  const config = parseConfig({ radio });
  bridge.connect('serial', bus.adapter.port);
  bridge.add(ibusSubsystem(config));
  bridge.add(radioSubsystem(config));
  let read = 0;
  const sentIn = (milliseconds) => {
    clock.advance(milliseconds);
    const frames = bus.frames.slice(read);
    read = bus.frames.length;
    return frames.filter(({ from }) => from === 'bridge').map(({ hex }) => hex);
  };
  const after = (frame, milliseconds = 100) => {
    bus.send(frame);
    return sentIn(milliseconds);
  };
  return { bridge, bus, clock, sentIn, after };
}

function started(radio = {}) {
  const bench = onBench(radio);
  bench.sentIn(100);
  bench.after(KEY_ON);
  return bench;
}

describe('being there', () => {
  test('announces at start, asks a silent cluster three times, and then stays quiet', () => {
    expect(onBench().sentIn(600_000)).toEqual([ANNOUNCE, ASK_IGNITION, ASK_IGNITION, ASK_IGNITION]);
  });

  test.each([true, false])(
    'answers a ping at once that comes with the start (echo: %s)',
    (echo) => {
      const { bus, after } = onBench();
      bus.adapter.echo = echo;

      expect(after(PING, 30)).toEqual([PONG]);
    },
  );

  test('announces at ignition on, but not again when the engine is cranked', () => {
    const { after } = started();
    expect(after(KEY_OFF)).toEqual([]);

    expect(after(KEY_ON)).toEqual([ANNOUNCE]);
    expect([...after(CRANKING), ...after(KEY_ON), ...after(KEY_ON)]).toEqual([]);
  });

  test('announces again only when the radio has stopped pinging', () => {
    const { after, sentIn } = started();
    for (let poll = 0; poll < 4; poll++) expect(after(PING, 10_000)).toEqual([PONG]);

    expect(sentIn(12_000)).toEqual([ANNOUNCE]);
  });

  test('with the ignition off it answers, even from sleep, and starts nothing', () => {
    const { after, sentIn } = started();
    after(KEY_OFF);
    expect(sentIn(600_000)).toEqual([]);

    expect(after(PING, 30_000)).toEqual([PONG]);
    expect(after(STATUS, 600_000)).toEqual([STOPPED]);
  });

  test('takes a minute of silence for a missed "ignition off"', () => {
    const { bridge, sentIn } = started();
    sentIn(61_000);

    expect(bridge.latest('car.ignition')).toMatchObject({ position: 'off' });
  });

  test('announces and asks for the ignition when the adapter is back', () => {
    const { bus, sentIn } = started();
    bus.adapter.unplug();
    sentIn(2_000);
    bus.adapter.plugIn();

    expect(sentIn(1_000)).toEqual([ANNOUNCE, ASK_IGNITION]);
  });

  test('leaves pings and requests for other modules alone', () => {
    const { after } = started();

    expect([...after('68 03 6A 01 00'), ...after('68 05 76 38 00 00 23')]).toEqual([]);
  });
});

describe('requests', () => {
  test.each([
    ['status', STATUS, '02 09 00 3F 00 01'],
    ['stop', STOP, '00 02 00 3F 00 01'],
    ['pause', '68 05 18 38 02 00 4F', '01 0C 00 3F 00 01'],
    ['play', PLAY, '02 09 00 3F 00 01'],
    ['seek back', '68 05 18 38 04 00 49', '04 09 00 3F 00 01'],
    ['seek forward', '68 05 18 38 04 01 48', '03 09 00 3F 00 01'],
    ['a Blaupunkt track', '68 05 18 38 05 00 48', '02 09 00 3F 00 01'],
    ['disc 2', '68 05 18 38 06 02 49', '02 09 00 3F 00 02'],
    ['a disc that cannot exist', '68 05 18 38 06 FF B4', '02 09 00 3F 00 01'],
    ['scan', '68 05 18 38 07 01 4B', '02 19 00 3F 00 01'],
    ['scan off', '68 05 18 38 07 00 4A', '02 09 00 3F 00 01'],
    ['random', '68 05 18 38 08 01 44', '02 29 00 3F 00 01'],
    ['next', '68 05 18 38 0A 00 47', '02 09 00 3F 00 01'],
    ['something unknown', '68 05 18 38 0F 00 42', '02 09 00 3F 00 01'],
  ])('%s gets one answer within 50 ms, and a later question the same', (_, request, state) => {
    const { after } = started();
    after(PLAY);

    const answers = after(request, 50);
    expect(answers).toEqual([expect.stringContaining(`18 0A 68 39 ${state}`)]);
    expect(after(STATUS)).toEqual(answers);
  });

  test('the long form is sent where the config asks for it', () => {
    expect(started({ long_status: true }).after(PLAY)).toEqual([
      '18 0E 68 39 02 89 00 3F 00 01 01 00 01 01 01 F2',
    ]);
  });

  test('key-off ends random mode, as it does on the radio', () => {
    const { after } = started();
    expect(after('68 05 18 38 08 01 44')).toEqual([expect.stringContaining('39 02 29')]);
    after(KEY_OFF);
    after(KEY_ON);

    expect(after(PLAY)).toEqual([PLAYING]);
  });

  test('a changer that starts afresh puts its old report right at the next request', () => {
    const { bridge, clock, after } = started();
    after(PLAY);
    for (const restartMs of [10, 20]) {
      bridge.crash('changer');
      clock.advance(restartMs);
    }

    expect(after(STATUS)).toEqual([STOPPED]);
    expect(bridge.latest('car.changer').selected).toBe(false);
  });

  test('a seek whose end is lost stops by itself', () => {
    const { after } = started();
    after('68 05 18 38 04 01 48', 50_000);
    after(PING, 11_000);

    expect(after(STATUS)).toEqual([PLAYING]);
  });

  test.each([
    'changer',
    'changerPresence',
    'ignition',
    'transceiver',
    'ibusReceiver',
    'ibusAdapter',
  ])('a crash of %s costs the radio neither an answer nor the state', (actor) => {
    const { bridge, after } = started();
    after(PLAY);
    bridge.crash(actor);

    expect(after(STATUS)).toContain(PLAYING);
    expect(after(PING)).toContain(PONG);
  });
});

describe('a DSP amplifier', () => {
  const [DIGITAL, ANALOGUE] = ['68 04 6A 36 A0 90', '68 04 6A 36 A1 91'];

  test('with S/PDIF follows the changer, and is put right when the radio switches it', () => {
    const { after } = started({ spdif: true });

    expect(after(PLAY)).toEqual([PLAYING, DIGITAL]);
    expect(after(ANALOGUE)).toEqual([DIGITAL]);
    expect(after(STOP)).toEqual([STOPPED, ANALOGUE]);
    expect(after(ANALOGUE)).toEqual([]);
  });

  test('is otherwise left alone', () => {
    const { after } = started();

    expect([...after(PLAY), ...after(ANALOGUE)]).toEqual([PLAYING]);
  });
});

describe('one press of the wheel is one skip', () => {
  const [PRESS, HOLD, RELEASE] = ['50 04 68 3B 01 06', '50 04 68 3B 11 16', '50 04 68 3B 21 26'];
  const NEXT = '68 05 18 38 0A 00 47';

  test.each([
    ['the radio reports at the release', [PRESS, RELEASE, NEXT], 1],
    ['the radio reports at the press', [PRESS, NEXT, RELEASE], 1],
    ['the radio is heard before the wheel', [NEXT, PRESS, RELEASE], 1],
    ["the wheel follows the radio's own key", [NEXT, STATUS, STATUS, PRESS, RELEASE], 2],
    ['the radio does not report', [PRESS, RELEASE], 1],
    ["only the radio's own key is pressed, twice", [NEXT, NEXT], 2],
    ['the press is lost', [RELEASE, NEXT], 1],
    ['the release is lost', [PRESS, NEXT], 1],
    ['it is pressed twice, quickly', [PRESS, RELEASE, NEXT, PRESS, RELEASE, NEXT], 2],
    ['the radio lags behind two presses', [PRESS, RELEASE, PRESS, NEXT, RELEASE, NEXT], 2],
    ['the radio lags behind both releases', [PRESS, RELEASE, PRESS, RELEASE, NEXT, NEXT], 2],
    ['it is held', [PRESS, HOLD, RELEASE], 0],
    ['it is in telephone mode', ['50 04 C8 3B 01 A6', '50 04 C8 3B 21 86'], 0],
    ['the tuner is playing', [STOP, PRESS, RELEASE], 0],
  ])('when %s', (_, frames, expected) => {
    const { bridge, after, sentIn } = started();
    after(PLAY);
    let skips = 0;
    bridge.bus.register('music.next', () => skips++);
    for (const frame of frames) after(frame);
    sentIn(5_000);

    expect(skips).toBe(expected);
  });
});
