import { expect } from '@jest/globals';

import { MAX_BOOKMARKS } from '../../../machines/video/car/bookmarks.js';
import * as video from '../../../machines/video/catalogue.js';
import { KEY_OFF, KEY_ON, messagesSent } from '../car/vehicle/model-events.js';

const PATHS = ['a.mp4', 'b.mp4'];
const status = (now) => ({ type: 'video.status', status: now, path: PATHS[0] });
const sound = (owner) => ({ type: 'car.sound', owner });
const key = (name) => ({ type: 'video.key', key: name });
const stored = (bookmarks) => ({ type: 'store.changed', state: { video: { bookmarks } } });
const changer = (selected, paused) => ({ type: 'car.changer', selected, paused });
const WATCH = { type: 'video.watch', paths: PATHS, index: 1, startMs: 0 };
const LEFT_AT = { path: PATHS[1], positionMs: 5_000 };
const MONITOR = { type: 'car.displays', kind: 'monitor' };
const LISTED = { type: 'videoFolder.listed', paths: PATHS, leftOut: 0 };
const FULL = Array.from({ length: MAX_BOOKMARKS }, (_, n) => ({ path: `${n}.avi`, positionMs: 1 }));

const mayBeHeard = ({ soundOwner, musicPlaying, changer: { selected, paused } }) =>
  soundOwner === 'video' && !musicPlaying && !(selected && paused);

export const models = [
  {
    machine: video.videoSessionMachine,
    inputs: [{ mode: 'through' }],
    events: [
      ...[KEY_OFF, KEY_ON, WATCH, sound('video'), sound('call'), key('playPause'), key('stop')],
      ...['closed', 'opened', 'playing', 'paused'].map(status),
      { type: 'video.volume', volume: 30, muted: false },
      ...[changer(true, true), changer(false, false)],
      ...['playing', 'paused'].map((now) => ({ type: 'music.status', status: now })),
      ...['rewind', 'next', 'exit'].map((action) => ({ type: 'car.control', action })),
      ...[{ type: 'video.failed', message: 'a.mp4 is no video' }, { type: 'system.stopping' }],
    ],
    leads: [[sound('video'), WATCH, status('opened'), status('playing')]],
    rests: [
      ...['idle', 'watching.started.engine.busy'],
      ...['watching.started.sound.heard.plain', 'watching.started.sound.givingWay'],
    ],
    check({ before, event, after, emitted, sent }) {
      const is = after.context;
      const pauses = sent('video.setPause').map(({ paused }) => paused);
      if (is.parked) expect(after.matches('watching')).toBe(false);
      expect(sent('sound.claim').at(-1)?.active ?? before.matches('watching')).toBe(
        after.matches('watching'),
      );
      if (before.matches('watching') && after.matches('idle'))
        expect(sent('video.close').length).toBe(Number(!['none', 'closed'].includes(is.engine)));

      // Video never sounds together with a call or the phone's music.
      if (mayBeHeard(is)) return;
      expect(pauses).not.toContain(false);
      expect(emitted.filter(({ type }) => type.startsWith('playlist.'))).toEqual([]);
      const isNews = event.type === 'video.status' || mayBeHeard(before.context);
      const wasPlaying = before.context.engine === 'playing' && event.type === 'video.status';
      if (isNews && !wasPlaying && is.engine === 'playing' && after.matches('watching'))
        expect(pauses).toContain(true);
    },
  },
  {
    machine: video.videoMonitorMachine,
    inputs: [true, false].map((blankWhileMoving) => ({
      standard: 'pal',
      aspect: '16:9',
      blankWhileMoving,
    })),
    events: [
      ...[KEY_OFF, KEY_ON, sound('video'), sound('call')],
      ...[true, false].map((moving) => ({ type: 'vehicle.speed', moving })),
    ],
    leads: [[KEY_ON, sound('video')]],
    rests: ['graphics', 'picture', 'handingBack'],
    check({ before, after, sent }) {
      const { watching, ignitionOn } = after.context;
      const isBlank = ({ context }) => context.moving && context.blankWhileMoving;
      const sources = messagesSent(sent).map(({ source }) => source);
      expect(after.matches('picture')).toBe(watching && ignitionOn && !isBlank(after));
      expect(sent('video.blanking').at(-1)?.blanked ?? isBlank(before)).toBe(isBlank(after));
      if (!ignitionOn) expect(sources).toEqual([]);
      else if (after.value !== before.value)
        expect(sources.at(-1)).toBe(after.matches('picture') ? 'tv' : 'graphics');
    },
  },
  {
    machine: video.videoMenuMachine,
    events: [
      ...[KEY_OFF, KEY_ON, MONITOR, LISTED, stored([LEFT_AT]), status('opened'), key('play')],
      { type: 'videoFolder.unreadable', message: '/media/usb does not exist' },
      ...[0, 1, 2].map((index) => ({ type: 'menu.chosen', page: 'video', index })),
      { type: 'menu.chosen', page: 'settings', index: 0 },
    ],
    leads: [[KEY_ON, MONITOR, LISTED]],
    rests: ['hidden'],
    check({ before, event, after, sent }) {
      const { ignitionOn, hasMonitor, paths, bookmarks, engineOpen } = after.context;
      expect(after.matches('offered')).toBe(ignitionOn && hasMonitor);
      expect((sent('menu.page').at(-1)?.items ?? before.context.paths).length).toBe(paths.length);
      if (after.matches('hidden')) expect([...paths, ...sent('videoFolder.list')]).toEqual([]);

      const resumes = event.type === 'video.key' && !engineOpen;
      const index = resumes ? bookmarks.length : event.page === 'video' ? event.index : undefined;
      const startMs =
        bookmarks.length > 0 && paths[index] === LEFT_AT.path ? LEFT_AT.positionMs : 0;
      expect(sent('video.watch')).toEqual(
        paths[index] ? [{ type: 'video.watch', paths, index, startMs }] : [],
      );
    },
  },
  {
    machine: video.videoBookmarksMachine,
    events: [
      ...[stored([LEFT_AT]), stored(FULL), status('stopped')],
      { type: 'video.position', path: LEFT_AT.path, positionMs: 9_000 },
      { type: 'video.finished', path: LEFT_AT.path },
      ...['bad-file', 'output-lost'].map((code) => ({
        type: 'video.failed',
        path: LEFT_AT.path,
        code,
      })),
    ],
    rests: ['saved'],
    check({ before, event, after, sent }) {
      const { latest } = after.context;
      const saves = sent('store.save').map(({ changes }) => changes.video.bookmarks);
      expect(saves.length).toBe(Number(before.matches('movedOn') && after.matches('saved')));
      if (event.code === 'output-lost') expect(latest).toEqual(before.context.latest);
      if (event.type === 'video.finished' && before.matches('movedOn'))
        expect(latest.positionMs).toBe(0);
      for (const bookmarks of saves) {
        expect(bookmarks.length).toBeLessThanOrEqual(MAX_BOOKMARKS);
        expect(bookmarks.filter(({ path }) => path === latest.path)).toEqual(
          latest.positionMs > 0 ? [latest] : [],
        );
      }
    },
  },
];
