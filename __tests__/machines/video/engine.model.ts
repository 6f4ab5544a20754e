import { expect } from '@jest/globals';

import { videoEngineMachine } from '../../../machines/video/catalogue.js';
import { MAX_RECOVERIES } from '../../../machines/video/engine-setup.js';

const DURATION_MS = 60_000;
const call = (name, more = {}) => ({ type: `video.${name}`, ...more });
const output = (name, more = {}) => ({ type: `videoOutput.${name}`, ...more });
const loaded = (cutShort) => output('loaded', { info: { durationMs: DURATION_MS, cutShort } });
const LOST = output('failed', { code: 'output-lost', message: 'mpv was killed' });
const OPEN_CALL = call('open');
const STOP = call('stop');
const PLAY_FILE = call('playFile', { path: 'a.mp4' });

const IDLE = ['opened', 'stopped', 'finished'];
const ACTIVE = ['playing', 'paused'];
const OPEN = [...IDLE, ...ACTIVE];

/** Each call, and the statuses in which it is right. */
const CALLS = new Map([
  [OPEN_CALL, ['none', 'closed']],
  [call('close'), OPEN],
  [call('setPath', { path: 'a.mp4' }), IDLE],
  [call('play'), [...IDLE, 'paused']],
  [PLAY_FILE, OPEN],
  [STOP, [...ACTIVE, 'finished']],
  [call('setPause', { paused: true }), ACTIVE],
  [call('setPause', { paused: false }), ACTIVE],
  [call('seek', { positionMs: 0 }), ACTIVE],
  [call('fastForward', { byMs: 2 * DURATION_MS }), ACTIVE],
  [call('rewind', { byMs: 2 * DURATION_MS }), ACTIVE],
  [call('fastForward', { byMs: 1_000 }), ACTIVE],
  [call('describe', { path: 'b.mp4' }), OPEN],
  [call('playFile', { path: '' }), []],
  [call('seek', { positionMs: -1 }), []],
]);
const VOLUME_CALLS = new Map([
  [call('setVolume', { volume: 40 }), OPEN],
  [call('volumeUp', { step: 70 }), OPEN],
  [call('volumeDown', { step: 70 }), OPEN],
  [call('volumeDown', { step: 5 }), OPEN],
  [call('setVolume', { volume: 101 }), []],
]);
const MUTE = call('setMute', { muted: true });
const SETTINGS = [
  ...[...VOLUME_CALLS.keys(), MUTE, call('volume', { volume: 40, muted: true })],
  ...[call('audioDevice', { device: 'alsa/default' }), call('blanking', { blanked: true })],
];

const REPORTS = [
  ...[loaded(false), loaded(true), output('ended'), LOST],
  output('failed', { code: 'bad-file', message: 'a.mp4 is no video' }),
  output('landed', { positionMs: 0 }),
  output('progress', { positionMs: 0, droppedFrames: 0 }),
];

/** Settings, refusals and losses decide no call, so the search does not multiply by them. */
function events({ context: { status, hasVolume, settings, counters, losses, positionMs, info } }) {
  const isSet = settings.muted || settings.blanked || settings.audioDevice;
  if (counters.refusedCalls > 0 || isSet) return [];
  if (!hasVolume || settings.volume < 100) return [OPEN_CALL, ...VOLUME_CALLS.keys()];
  if (losses.count > 1 || positionMs > 0 || info?.cutShort) return [output('ended'), LOST, STOP];
  return [...CALLS.keys(), ...(ACTIVE.includes(status) ? REPORTS : SETTINGS)];
}

function isWrong(event, { status, path, hasVolume }) {
  if (VOLUME_CALLS.has(event) && !hasVolume) return true;
  if (event.type === 'video.play' && path === null) return true;
  const statuses = event === MUTE ? OPEN : (CALLS.get(event) ?? VOLUME_CALLS.get(event));
  return statuses !== undefined && !statuses.includes(status);
}

/** The status that the player's interface promises after each call. Other calls leave it alone. */
function statusAfter({ type, paused }, status) {
  const promised = {
    'video.open': 'opened',
    'video.close': 'closed',
    'video.play': 'playing',
    'video.playFile': 'playing',
    'video.setPause': paused ? 'paused' : 'playing',
    'video.stop': 'stopped',
  };
  return promised[type] ?? status;
}

function volumeAfter({ type, volume, step }, before) {
  if (type === 'video.volumeUp') return Math.min(before + step, 100);
  return type === 'video.volumeDown' ? Math.max(before - step, 0) : (volume ?? before);
}

/** What a user of the player may rely on, and what the output must be told for that to be true. */
function checkInterface(event, was, is, sent) {
  const { type } = event;
  if (type.startsWith('video.')) expect(is.status).toBe(statusAfter(event, was.status));
  if (type === 'videoOutput.ended' && ACTIVE.includes(was.status))
    expect(is.status).toBe(was.info?.cutShort ? 'stopped' : 'finished');
  expect(sent('video.finished')).toHaveLength(
    Number(is.status === 'finished' && was.status !== 'finished'),
  );
  if (event.code === 'bad-file' && ACTIVE.includes(was.status))
    expect(sent('video.failed')).toMatchObject([{ path: was.path, code: 'bad-file' }]);

  const starts = type === 'video.playFile' || (type === 'video.play' && was.status !== 'paused');
  if (starts)
    expect(sent('videoOutput.load')).toMatchObject([{ path: event.path ?? was.path, startMs: 0 }]);
  else if (ACTIVE.includes(was.status) && ACTIVE.includes(is.status))
    expect(sent('videoOutput.setPause').map(({ paused }) => paused)).toEqual(
      is.status === was.status ? [] : [is.status === 'paused'],
    );
  if (!ACTIVE.includes(is.status)) expect(sent('videoOutput.load')).toEqual([]);
  if (type === 'video.close') expect(sent('videoOutput.release')).toHaveLength(1);
  if (type === 'video.describe') {
    expect(sent('videoOutput.describe')).toMatchObject([{ path: event.path }]);
    expect(is).toEqual(was);
  }

  const sound = {
    volume: volumeAfter(event, was.settings.volume),
    muted: event.muted ?? was.settings.muted,
  };
  expect(is.settings).toMatchObject(sound);
  if (VOLUME_CALLS.has(event) || event === MUTE)
    expect(sent('video.volume')).toMatchObject([sound]);
  if (VOLUME_CALLS.has(event) || event === MUTE || event === OPEN_CALL)
    expect(sent('videoOutput.configure')).toMatchObject([{ settings: sound }]);
}

export const models = [
  {
    machine: videoEngineMachine,
    inputs: [{ hasVolume: true }, { hasVolume: false }],
    events,
    rests: [
      'none',
      'closed',
      'open.idle',
      'open.active.transport',
      'open.active.output.loaded.still',
    ],
    check({ before, event, after, emitted, sent }) {
      const [was, is] = [before.context, after.context];
      if (isWrong(event, was)) {
        expect(emitted).toMatchObject([{ type: 'video.refused', call: event.type }]);
        expect([after.value, { ...is, counters: was.counters }]).toEqual([before.value, was]);
        return;
      }
      expect(sent('video.refused')).toEqual([]);
      checkInterface(event, was, is, sent);
      expect(sent('video.status').at(-1)?.status ?? was.status).toBe(is.status);
      expect(after.matches('open.active')).toBe(ACTIVE.includes(is.status));
      expect(is.settings.volume >= 0 && is.settings.volume <= 100).toBe(true);
      expect(is.losses.count).toBeLessThanOrEqual(MAX_RECOVERIES);
      if (after.matches('open.active.output.loaded.still')) expect(is.status).toBe('paused');
      if (ACTIVE.includes(was.status) && !ACTIVE.includes(is.status))
        expect(sent('videoOutput.unload')).toHaveLength(1);
      for (const load of sent('videoOutput.load'))
        expect(load).toMatchObject({ path: is.path, paused: is.status === 'paused' });

      // Every seek reaches the output, so a burst lands on its last.
      const seeks = sent('videoOutput.seek').map(({ positionMs }) => positionMs);
      const isSeek = /seek|fastForward|rewind/.test(event.type) && CALLS.has(event);
      const target = event.type === 'video.fastForward' ? Math.min(event.byMs, DURATION_MS) : 0;
      expect(seeks).toEqual(isSeek && before.matches('open.active.output.loaded') ? [target] : []);
      if (isSeek && seeks.length === 0)
        expect(sent('videoOutput.load')).toMatchObject([{ startMs: is.positionMs }]);
    },
  },
];
