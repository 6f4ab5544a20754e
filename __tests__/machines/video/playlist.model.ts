import { expect } from '@jest/globals';

import { videoPlaylistMachine } from '../../../machines/video/catalogue.js';

const FILES = ['a.mp4', 'b.mp4'];
const call = (name, more = {}) => ({ type: `playlist.${name}`, ...more });
const status = (now, path = null) => ({ type: 'video.status', status: now, path });
const ADD = call('add', { paths: FILES });
const [STARTED, FINISHED, FAILED] = ['started', 'finished', 'failed'].map((what) => ({
  type: `video.${what}`,
}));
const BAD_CALLS = [
  call('add', { paths: ['c.mp4', ''] }),
  call('remove', { path: 'unlisted.mp4' }),
  call('setMode', { mode: 'shuffle' }),
  call('playAt', { index: 9 }),
];
const playing = (mode, index) => [
  ...[status('opened'), ADD, call('setMode', { mode }), call('playAt', { index })],
  ...[status('playing', FILES[index]), STARTED],
];

/** What each call of the playlist's interface does to the list, and which file it plays. */
function checkInterface(event, was, is, plays) {
  const { files, index } = was;
  const listAfter = {
    'playlist.add': () => [...files, ...event.paths],
    'playlist.remove': () => files.filter((path) => path !== event.path),
    'playlist.clear': () => [],
    'playlist.changed': () => event.files,
  };
  expect(is.files).toEqual(listAfter[event.type]?.() ?? files);
  expect(is.mode).toBe(event.mode ?? was.mode);

  const chosen = {
    'playlist.playAt': files[event.index],
    'playlist.next': files[index === null ? 0 : index + 1] ?? files[0],
    'playlist.previous': files.at((index ?? 0) - 1),
  }[event.type];
  if (chosen) expect(plays).toEqual([chosen]);
  if (/add|setMode|clear|stop$/.test(event.type)) expect(plays).toEqual([]);
}

export const models = [
  {
    machine: videoPlaylistMachine,
    // The count of refused files decides nothing, so the search ends with the first.
    events: ({ context: { files, counters } }) =>
      counters.refusedFiles > 0
        ? []
        : [
            ...(files.length === 0 ? [ADD] : []),
            ...[
              ...BAD_CALLS,
              call('clear'),
              call('next'),
              call('previous'),
              call('playAt', { index: 1 }),
            ],
            ...FILES.flatMap((path) => [call('remove', { path }), status('playing', path)]),
            ...['repeat', 'loop'].map((mode) => call('setMode', { mode })),
            call('changed', { files: FILES, index: 1, mode: 'through' }),
            ...[
              status('opened'),
              status('closed'),
              STARTED,
              FINISHED,
              FAILED,
              { type: 'video.stop' },
            ],
          ],
    leads: [
      // With two files, the next is also the previous.
      [status('opened'), ADD, call('add', { paths: ['c.mp4'] }), call('playAt', { index: 0 })],
      playing('through', 1),
      [...playing('repeat', 0), FAILED, STARTED, FINISHED],
    ],
    // The engine's own time-outs end each load with `video.started` or `video.failed`.
    rests: ['idle', 'busy.starting', 'busy.playing'],
    check({ before, event, after, emitted, sent }) {
      const [was, is] = [before.context, after.context];
      const plays = sent('video.playFile').map(({ path }) => path);
      if (BAD_CALLS.includes(event) || sent('video.refused').length > 0) {
        expect(emitted).toMatchObject([{ type: 'video.refused', call: event.type }]);
        expect([after.value, { ...is, counters: was.counters }]).toEqual([before.value, was]);
        return;
      }
      checkInterface(event, was, is, plays);
      if (is.index !== null || after.matches('busy')) expect(is.files[is.index]).toBeDefined();
      if (plays.length > 0) expect(plays).toEqual([is.files[is.index]]);
      if (event.type !== 'playlist.changed') {
        const { files, index, mode } = sent('playlist.changed').at(-1) ?? was;
        expect(is).toMatchObject({ files, index, mode });
      }

      // Each skip counts, and the count is bounded, so it cannot spin on files that will not play.
      if (event === FAILED && plays.length > 0) {
        expect(is.failures).toBe(was.failures + 1);
        expect(is.failures).toBeLessThan(is.files.length);
      }
      if (event === FINISHED && before.matches('busy.playing')) {
        const next = was.files[was.index + 1];
        const [repeat, loop] = [was.files[was.index], next ?? was.files[0]];
        expect(plays[0]).toBe({ repeat, loop, through: next }[was.mode]);
        expect(is.failures === 0 || after.matches('idle')).toBe(true);
      }
      if (before.matches('busy') && !is.files.includes(was.files[was.index]))
        expect(plays.length + sent('video.stop').length).toBe(
          Number(event.type !== 'playlist.changed'),
        );
    },
  },
];
