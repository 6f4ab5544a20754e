import { describe, expect, test } from '@jest/globals';

import { MAX_BOOKMARKS, SAVE_EVERY_MS } from '../../../machines/video/car/bookmarks.js';
import { RELIST_MS } from '../../../machines/video/car/menu.js';
import { QUIET_WITHIN_MS } from '../../../machines/video/car/session.js';
import { simulatedBridge } from '../../../sim/simulated-bridge.js';

const TO_TV = 'ED 05 F0 4F 11 12 54';
const BACK_TO_GRAPHICS = 'ED 05 F0 4F 12 11 54';

function inTheCar(options = {}, files = undefined) {
  const rig = simulatedBridge({ strict: true, car: 'e39-mk4', ...options });
  const { bridge, car, clock, video } = rig;
  const warnings = [];
  bridge.bus.register('system.notice', ({ level, message }) => {
    if (level === 'warn' || level === 'error') warnings.push(message);
  });
  if (files) video.setFiles(files);
  const after = (act, ms = 1_500) => (act(), clock.advance(ms));
  const turnOn = () => {
    after(() => car.ignition('on'), 1_000);
    after(() => car.radio.select('changer'), 5_000);
  };
  const openMenu = () => {
    after(() => car.monitor.press('knob'));
    after(() => car.monitor.choose('Video'));
  };
  turnOn();
  return {
    ...rig,
    after,
    turnOn,
    openMenu,
    warnings,
    watch(title) {
      openMenu();
      after(() => car.monitor.choose(title));
    },
    switches: () =>
      car.bus.frames.map(({ hex }) => hex).filter((hex) => hex.startsWith('ED 05 F0')),
    bookmarks: () => bridge.latest('store.changed').state.video?.bookmarks,
  };
}

function watching(options = {}) {
  const rig = inTheCar(options);
  rig.watch('Alpine pass 2');
  expect(rig.video.screen).toMatchObject({ file: 'Alpine pass 2.mp4', playing: true });
  return rig;
}

describe('the menu', () => {
  test('lists the folder in natural order, and notices a new stick', () => {
    const { car, video, clock, openMenu } = inTheCar();
    openMenu();
    expect(car.monitor.rows.slice(0, 4).join()).toBe(
      'Alpine pass 1,Alpine pass 2,Alpine pass 10,coast road',
    );

    video.setFiles({ 'Holiday.MOV': 1_000, 'notes.txt': 1 });
    clock.advance(RELIST_MS - 5_000);
    expect(car.monitor.rows.slice(0, 2)).toEqual(['Holiday', 'Back']);
  });

  test('has no Video entry in a car without a monitor', () => {
    const { bridge } = inTheCar({ car: 'e46-cd53' });
    expect(bridge.latest('menu.page').items).toEqual([]);
  });
});

test('the monitor goes to the picture, and MENU brings it back', () => {
  const { car, video, after, switches, warnings } = watching();
  expect(car.monitor.source).toBe('tv');

  after(() => car.monitor.press('menu'));

  expect([car.monitor.source, video.screen.file]).toEqual(['gt', null]);
  expect([switches(), warnings]).toEqual([[TO_TV, BACK_TO_GRAPHICS], []]);
});

test('the signal and the monitor’s shape follow the config', () => {
  const { car, after, switches } = watching({
    config: { video: { standard: 'ntsc', aspect: '4:3' } },
  });
  after(() => car.radio.select('fm'));
  expect(switches()).toEqual(['ED 05 F0 4F 11 01 47', 'ED 05 F0 4F 12 01 44']);
});

test('the knob pauses and seeks, and the wheel skips and winds, but not the phone’s music', () => {
  const { car, video, phone, after } = watching();
  after(() => car.monitor.press('knob'));
  const { positionMs, playing } = video.screen;
  after(() => car.monitor.turn(3));
  after(() => car.monitor.turn(-1));
  expect([playing, video.screen.positionMs]).toEqual([false, positionMs + 20_000]);

  after(() => car.wheel.hold('next', 3_000), 5_000);
  const wound = video.screen.positionMs;
  expect(wound).toBeGreaterThanOrEqual(positionMs + 50_000);
  after(() => undefined);
  expect(video.screen.positionMs).toBe(wound);

  after(() => car.wheel.tap('next'));
  expect(video.screen).toMatchObject({ file: 'Alpine pass 10.mp4', playing: true });
  after(() => car.monitor.press('previous'));
  expect([video.screen.file, phone.player.trackNumber]).toEqual(['Alpine pass 2.mp4', 1]);
});

test('a remote control stops the video, and starts it again from there', () => {
  const { bridge, video, after } = watching();
  const press = (key) => after(() => bridge.send({ type: 'video.key', key }));
  for (const key of ['pause', 'forward', 'forward', 'back']) press(key);
  const { positionMs } = video.screen;
  press('stop');
  expect(video.screen.file).toBeNull();

  press('playPause');

  expect(video.screen).toMatchObject({ file: 'Alpine pass 2.mp4', playing: true });
  expect(video.screen.positionMs - positionMs).toBeLessThan(1_500);
  expect(positionMs).toBeGreaterThan(10_000);
});

test('video and music never sound together, even when the phone starts by itself', () => {
  const { car, video, phone, clock, after, openMenu } = inTheCar();
  expect(phone.player.status).toBe('playing');
  openMenu();
  car.monitor.choose('coast');
  for (let ms = 0; ms < 2_000; ms += 10) {
    clock.advance(10);
    expect(video.screen.playing && phone.player.status === 'playing').toBe(false);
  }
  after(() => phone.player.play());
  expect([video.screen.playing, phone.player.status]).toEqual([true, 'paused']);

  clock.advance(45_000);

  expect([car.monitor.source, video.screen.file, phone.player.status]).toEqual([
    'gt',
    null,
    'playing',
  ]);
});

test('a video does not start over a call', () => {
  const { bridge, video, phone, after, warnings } = inTheCar();
  after(() => phone.calls.ring());
  after(() => bridge.send({ type: 'video.key', key: 'play' }), QUIET_WITHIN_MS + 1);
  expect([video.screen.file, warnings]).toEqual([null, [expect.stringContaining('not started')]]);
});

test.each([true, false])(
  'a call pauses it and has the screen; playing before and after: %p',
  (plays) => {
    const { bridge, car, video, phone, after } = watching();
    if (!plays) after(() => car.monitor.press('knob'));

    after(() => phone.calls.ring());
    after(() => bridge.send({ type: 'video.key', key: 'play' }));
    expect([video.screen.playing, car.monitor.source]).toEqual([false, 'gt']);

    after(() => phone.calls.hangUp(), 3_000);
    expect([video.screen.playing, car.monitor.source, phone.player.status]).toEqual([
      plays,
      'tv',
      'paused',
    ]);
  },
);

test('the picture goes while the car moves, and the sound plays on', async () => {
  const { car, video, after } = watching();
  after(() => car.drive(50), 3_000);
  expect(video.screen).toMatchObject({ playing: true, hasPicture: false });
  expect([car.monitor.source, await video.picture()]).toEqual(['gt', undefined]);

  after(() => car.wheel.tap('next'));
  expect(video.screen).toMatchObject({ file: 'Alpine pass 10.mp4', hasPicture: false });

  after(() => car.drive(0), 3_000);
  expect([video.screen.hasPicture, car.monitor.source]).toEqual([true, 'tv']);
});

test('unless the config says otherwise', () => {
  const { car, video, after } = watching({ config: { video: { blank_while_moving: false } } });
  after(() => car.drive(50), 3_000);
  expect([video.screen.hasPicture, car.monitor.source]).toEqual([true, 'tv']);
});

describe('the position', () => {
  test('is kept at ignition off, with nothing said on the bus, and used after a restart', () => {
    const { car, video, clock, after, switches, turnOn, bookmarks } = watching();
    clock.advance(20_000);
    const { positionMs } = video.screen;
    after(() => car.ignition('off'));
    expect([video.screen.file, switches()]).toEqual([null, [TO_TV]]);
    expect(bookmarks()[0].positionMs - positionMs).toBeLessThan(100);

    turnOn();
    expect([video.screen.file, switches()]).toEqual([null, [TO_TV, BACK_TO_GRAPHICS]]);
    const nextDay = watching({ saved: { video: { bookmarks: bookmarks() } } });
    expect(nextDay.video.screen.positionMs).toBeGreaterThan(positionMs);
    expect(nextDay.video.screen.positionMs).toBeLessThan(positionMs + 1_500);
  });

  test('is saved now and then, at shutdown too, and forgotten at the end', () => {
    const old = Array.from({ length: MAX_BOOKMARKS }, (_, n) => ({ path: `${n}`, positionMs: 1 }));
    const { bridge, car, clock, after, bookmarks } = watching({
      saved: { video: { bookmarks: old } },
    });
    clock.advance(SAVE_EVERY_MS);
    expect(bookmarks()).toHaveLength(MAX_BOOKMARKS);
    expect(bookmarks()[0].positionMs).toBeGreaterThan(SAVE_EVERY_MS - 2_000);

    clock.advance(200_000);
    after(() => bridge.send({ type: 'system.stopping' }), 150);

    expect(
      bookmarks()
        .slice(0, 2)
        .map(({ path }) => path),
    ).toEqual(['Alpine pass 10.mp4', '0']);
    expect(car.monitor.source).toBe('gt');
  });
});

test('files that will not play are named, and the car gets its screen back', () => {
  const { car, watch, warnings } = inTheCar({}, { 'a.mp4': null, 'b.mp4': null });
  watch('a');
  expect(warnings).toEqual(['a.mp4 is not a video', 'b.mp4 is not a video']);
  expect(car.monitor.source).toBe('gt');
});

test('the sound moves to headphones, and stays there when the player is killed', () => {
  const { bridge, video, after } = watching();
  after(() => bridge.send({ type: 'video.audioDevice', device: 'alsa/bluealsa' }));
  after(() => video.killPlayer());
  expect(video.screen).toMatchObject({ playing: true, audioDevice: 'alsa/bluealsa' });
});

test.each([
  'videoEngine',
  'videoPlaylist',
  'videoMenu',
  'videoSession',
  'videoMonitor',
  'videoBookmarks',
])('a crash of %s interrupts nothing', (actor) => {
  const { bridge, car, video, phone, clock, after } = watching();
  after(() => bridge.crash(actor));
  expect([video.screen.playing, car.monitor.source, phone.player.status]).toEqual([
    true,
    'tv',
    'paused',
  ]);
  clock.advance(240_000);
  expect(video.screen.file).toBe('Alpine pass 10.mp4');
  after(() => car.monitor.press('menu'));
  expect([video.screen.file, car.monitor.source]).toEqual([null, 'gt']);
});

test('a fresh start of the engine ends the video, and the next is as quiet and as blank as before', () => {
  const { bridge, car, video, phone, after } = watching();
  bridge.send({ type: 'video.setVolume', volume: 30 });
  after(() => car.drive(50), 3_000);
  after(() => bridge.crash('videoEngine'), 10);
  after(() => bridge.crash('videoEngine'));
  expect([video.screen.file, phone.player.status]).toEqual([null, 'playing']);

  after(() => bridge.send({ type: 'video.key', key: 'play' }));
  expect(video.screen).toMatchObject({ playing: true, volume: 30, hasPicture: false });
});

test.each(['videoSession', 'videoMonitor'])('a fresh %s takes up a paused video', (actor) => {
  const { bridge, car, video, after } = watching();
  const press = () => after(() => bridge.send({ type: 'video.key', key: 'playPause' }));
  press();
  after(() => bridge.crash(actor), 10);
  after(() => bridge.crash(actor));
  expect([video.screen.playing, car.monitor.source]).toEqual([false, 'tv']);

  press();
  expect(video.screen.playing).toBe(true);
});

test('a file’s name stays text in the simulated picture', async () => {
  const { bridge, video, after } = inTheCar({}, { '<script>&.mp4': 9_000 });
  after(() => bridge.send({ type: 'video.key', key: 'play' }));
  expect(Buffer.from((await video.picture()).bytes).toString()).toContain('&#60;script&#62;&#38;');
});
