import { type Command, InvalidArgumentError, Option } from 'commander';

import { parsePlayTime } from '../../protocols/video/play-time.js';
import { wholeNumberFrom } from '../terminal/numbers.js';
import type { PlayFlags } from '../video/play.js';

function time(text: string): number {
  const milliseconds = parsePlayTime(text);
  if (milliseconds === undefined) throw new InvalidArgumentError('Give seconds, or M:SS.');
  return milliseconds;
}

const KEYS_HELP = `
Keys: space pauses; left and right seek 10 s, down and up a minute; n and p change file;
+ and - set the volume; m mutes; q quits.`;

export function define(command: Command): void {
  // Unknown options are let through because a file's name may begin with a dash.
  command
    .command('info')
    .description('say what a video file holds')
    .argument('<file>', 'a video, or - for standard input')
    .option('--json', 'print one JSON object')
    .allowUnknownOption()
    .allowExcessArguments()
    .action(async (_file: string, flags: { json?: true }, { args }: Command) => {
      await (await import('../video/info.js')).showInfo(args, flags.json ?? false);
    });

  command
    .command('play')
    .description('play videos, one after another')
    .argument('<file...>', 'videos, folders of them, or - for standard input')
    .option('--start <time>', 'where the first video begins, such as 90 or 1:30', time)
    .addOption(
      new Option('--mode <mode>', 'what follows the end of a video')
        .choices(['through', 'stop', 'repeat', 'loop'])
        .default('through'),
    )
    .option('--volume <percent>', 'from 0 to 100', wholeNumberFrom(0, 100))
    .addOption(
      new Option('--screen <kind>', 'a window if there is a desktop, the bare screen, or none')
        .choices(['auto', 'drm', 'none'])
        .default('auto'),
    )
    .option('--audio-device <name>', 'a name from "mpv --audio-device=help", or "none"')
    .option(
      '--mpv-option <option>',
      'an option for mpv, such as --hwdec=auto; may be repeated',
      (option: string, earlier?: string[]) => [...(earlier ?? []), option],
    )
    .allowUnknownOption()
    .addHelpText('after', KEYS_HELP)
    .action(async (files: string[], flags: PlayFlags) => {
      await (await import('../video/play.js')).play(files, flags);
    });
}
