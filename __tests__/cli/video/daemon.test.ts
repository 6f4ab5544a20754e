import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { expect, test } from '@jest/globals';

import { fromHex } from '../../../protocols/kernel/hex.js';
import { openPseudoTerminal } from '../../../scripts/pseudo-terminal.js';
import { startCli } from '../../support/cli.js';
import { eventually } from '../../support/eventually.js';
import { describeNeeding } from '../../support/needs.js';
import { numberedClip } from '../../support/numbered-clip.js';
import { childrenOf, isRunning } from '../../support/processes.js';
import { scratchFolder } from '../../support/scratch.js';

describeNeeding(['mpv', 'ffmpeg', 'ffprobe'], 'the daemon with a video folder', () => {
  test('plays what is chosen on the monitor, serves its picture, and takes mpv along when killed', async () => {
    const folder = scratchFolder();
    mkdirSync(join(folder, 'films'));
    numberedClip(join(folder, 'films/Holiday.MP4'), 5);
    const config = join(folder, 'config.toml');
    writeFileSync(
      config,
      `display = { kind = "monitor", layout = "new" }
      video = { folder = "films", play_mode = "repeat", screen = "none", audio_device = "none" }`,
    );
    const { path, farEnd, close } = openPseudoTerminal();
    let sent = Buffer.alloc(0);
    farEnd.on('data', (bytes) => {
      sent = Buffer.concat([sent, bytes]);
      farEnd.write(bytes);
    });
    const answers = async (frames, expected) => {
      sent = Buffer.alloc(0);
      farEnd.write(fromHex(frames));
      await eventually(() => expect(sent.includes(expected)).toBe(true));
    };
    const flags = ['--port', path, '--phone', 'none', '--listen', '127.0.0.1:0'];
    const daemon = startCli(['run', '--config', config, ...flags]);
    try {
      const [url] = await daemon.printed(/http:\/\/127\.0\.0\.1:\d+/);
      const picture = () => fetch(`${url}/api/video/picture`);
      expect((await picture()).status).toBe(204);

      const [ignitionOn, play] = ['80 04 BF 11 03 29', '68 05 18 38 03 00 4E'];
      const [openMenu, firstRow] = ['3B 06 68 31 60 00 40 44', '3B 06 68 31 61 00 40 45'];
      await answers(`${ignitionOn} ${play}`, fromHex('3B A5 60 01 00'));
      await answers(openMenu, 'Video');
      await answers(firstRow, 'Holiday');
      await answers(firstRow, fromHex('ED 05 F0 4F 11 12 54'));
      await eventually(async () =>
        expect((await picture()).headers.get('content-type')).toBe('image/jpeg'),
      );

      const [mpv] = childrenOf(daemon.child.pid, 'mpv');
      expect(isRunning(mpv)).toBe(true);
      await daemon.stop('SIGKILL');
      await eventually(() => expect(isRunning(mpv)).toBe(false));
    } finally {
      close();
    }
  });
});
