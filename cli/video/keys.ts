import { emitKeypressEvents, type Key } from 'node:readline';

import type { VideoPlayer } from '../../actors/video/client/video-player.js';
import type { WindowKeys } from '../../io/video/mpv-output.js';
import { VideoError } from '../../protocols/video/video-error.js';

const SHORT_SEEK_MS = 10_000;
const LONG_SEEK_MS = 60_000;

type Action = (player: VideoPlayer, quit: () => void) => unknown;

/** By mpv's names, so that the same keys work in its window and in the terminal. */
const ACTIONS = new Map<string, Action>([
  ['SPACE', (player) => player.setPause(player.status !== 'paused')],
  ['RIGHT', (player) => player.fastForward(SHORT_SEEK_MS)],
  ['LEFT', (player) => player.rewind(SHORT_SEEK_MS)],
  ['UP', (player) => player.fastForward(LONG_SEEK_MS)],
  ['DOWN', (player) => player.rewind(LONG_SEEK_MS)],
  ['n', (player) => player.playlist.next()],
  ['p', (player) => player.playlist.previous()],
  ['+', (player) => player.volumeUp()],
  ['-', (player) => player.volumeDown()],
  ['m', (player) => player.setMute(!player.muted)],
  ['q', (_player, quit) => quit()],
  ['CLOSE_WIN', (_player, quit) => quit()],
]);

export function playerKeys(player: () => VideoPlayer, quit: () => void): WindowKeys {
  const press = async (name: string): Promise<void> => {
    try {
      await ACTIONS.get(name)?.(player(), quit);
    } catch (error) {
      // Between two files a key means nothing, and a file that fails is reported anyway.
      if (!(error instanceof VideoError)) throw error;
    }
  };
  return { names: [...ACTIONS.keys()], pressed: (name) => void press(name) };
}

/** Reads keys if standard input is a terminal. Returns the function that gives it back. */
export function readTerminalKeys(keys: WindowKeys): () => void {
  const { stdin } = process;
  if (!stdin.isTTY) return () => undefined;
  const onKey = (text: string | undefined, { name = '', ctrl }: Key): void => {
    // Raw mode turns off the terminal's own Ctrl-C.
    if (ctrl && name === 'c') keys.pressed('q');
    else keys.pressed(name.length > 1 ? name.toUpperCase() : (text?.toLowerCase() ?? ''));
  };
  emitKeypressEvents(stdin);
  stdin.setRawMode(true).on('keypress', onKey);
  return () => void stdin.off('keypress', onKey).setRawMode(false).pause();
}
