import { expect, test } from '@jest/globals';

import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import { MAX_PLAYLIST_FILES } from '../../../machines/video/playlist-context.js';
import { createSimulatedPlayer } from '../../../sim/video/simulation.js';

/** Letters are files of 0.8 s, which take a second with loading. Digits will not play. */
function setUp(names, mode = 'stop') {
  const clock = new VirtualClock();
  const player = createSimulatedPlayer(clock, { a: 800, b: 800, c: 800, 1: null, 2: null });
  const { playlist } = player;
  let history = '';
  player.on('video.started', ({ path }) => (history += path));
  player.on('video.failed', ({ path }) => (history += path));
  player.on('playlist.ended', ({ reason }) => (history += ` ${reason}`));
  player.open();
  playlist.add(...names);
  playlist.setMode(mode);
  const after = async (ms) => (await clock.advanceAsync(ms), history);
  return { clock, player, playlist, after };
}

test.each([
  ['stop', 'abc', 'a finished'],
  ['repeat', 'abc', 'aaaaa'],
  ['loop', 'abc', 'abcab'],
  ['through', 'abc', 'abc finished'],
  ['through', 'aab', 'aab finished'],
  ['stop', '12ab', '12a finished'],
  ['repeat', '1ab', '1aaaaa'],
  ['loop', 'a12', 'a12a12a12a'],
  ['through', 'a1b2', 'a1b2 finished'],
])('in mode %s, the list %s plays "%s"', async (mode, names, history) => {
  const { playlist, after } = setUp(names, mode);
  void playlist.playAt(0);
  expect(await after(4_900)).toBe(history);
});

test.each(['stop', 'repeat', 'loop', 'through'])(
  'in mode %s, a list in which nothing plays is tried once',
  async (mode) => {
    const { playlist, clock, after } = setUp('12', mode);
    const attempt = expect(playlist.playAt(0)).rejects.toThrow('2 is not a video');
    expect(await after(60_000)).toBe('12 unplayable');
    await attempt;
    expect(clock.pending).toBe(0);
  },
);

test('next and previous go round, and skip bad files in their own direction', async () => {
  const { playlist, after } = setUp('a1bc');
  for (const move of ['previous', 'next', 'next', 'previous', 'previous']) {
    void playlist[move]();
    await after(500);
  }
  expect(await after(0)).toBe('ca1b1ac');
  expect([playlist.index, playlist.currentFile, playlist.count]).toEqual([3, 'c', 4]);
});

test('removing another file leaves the current one playing', async () => {
  const { playlist, after } = setUp('abc', 'through');
  void playlist.playAt(1);
  await after(500);
  playlist.remove('a');
  expect([playlist.index, playlist.currentFile]).toEqual([0, 'b']);
  expect(await after(5_000)).toBe('bc finished');
});

test.each([
  ['stop', 'b', 'playing', 'c'],
  ['loop', 'c', 'playing', 'a'],
  ['stop', 'c', 'stopped', null],
])(
  'in mode %s, removing the playing file %s leaves it %s at %p',
  async (mode, name, status, next) => {
    const { player, playlist, after } = setUp('abc', mode);
    void playlist.playAt('abc'.indexOf(name));
    await after(500);
    playlist.remove(name);
    expect(await after(500)).toBe(name + (next ?? ''));
    expect([player.status, playlist.currentFile]).toEqual([status, next]);
  },
);

test.each(['clear', 'stop', 'close'])('nothing follows %s, even in a loop', async (call) => {
  const { player, playlist, after } = setUp('ab', 'loop');
  void playlist.next();
  await after(500);
  (call === 'clear' ? playlist : player)[call]();
  expect(await after(5_000)).toBe('a');
});

test('a file played by its name leads on through the list only if it is listed', async () => {
  const { player, after } = setUp('ab', 'through');
  void player.playFile('a');
  await after(500);
  void player.playFile('c');
  await after(5_000);
  void player.playFile('a');
  expect(await after(5_000)).toBe('acab finished');
});

test('wrong calls are refused, and leave the list as it was', async () => {
  const { player, playlist } = setUp('ab');
  expect(() => playlist.remove('c')).toThrow('must be in the playlist, not c');
  expect(() => playlist.setMode('shuffle')).toThrow('one of stop, repeat, loop, through');
  expect(() => playlist.add('c', '')).toThrow('must be the name of a file');
  expect(() => playlist.add(...Array(MAX_PLAYLIST_FILES - 1).fill('c'))).toThrow(
    '1000 files at most',
  );
  await expect(playlist.playAt(2)).rejects.toThrow('from 0 to 1, not 2');
  await expect(playlist.playAt('length')).rejects.toThrow('from 0 to 1');
  expect(playlist.files).toEqual(['a', 'b']);

  playlist.clear();
  await expect(playlist.next()).rejects.toThrow('The playlist is empty');
  player.close();
  await expect(playlist.next()).rejects.toThrow('the player is not open');
});
