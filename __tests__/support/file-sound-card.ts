import { execFileSync } from 'node:child_process';
import { closeSync, constants, openSync, readFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';

import { bytesOf } from '../../protocols/bluetooth/hfp/voice.js';
import { bytesWaitingIn } from './fake-bluealsa.js';

/** ALSA devices for the real aplay and arecord, made of ALSA's file plug-in. They set no pace. */
export function fileSoundCard(folder: string) {
  const [played, spoken] = [join(folder, 'played'), join(folder, 'spoken')];
  // From a plain file, arecord would run on past the end at full speed.
  execFileSync('mkfifo', [spoken]);
  const air = openSync(spoken, constants.O_RDWR | constants.O_NONBLOCK);
  return {
    speaker: `file:FILE="${played}",FORMAT=raw`,
    microphone: `plug:{SLAVE {type file slave.pcm null file "/dev/null" infile "${spoken}"}}`,
    /** Since the speaker was last opened. */
    played: () => readFileSync(played),
    /** Into the microphone, in whole periods of 20 ms, unless what came before is still waiting. */
    speak(samples: Int16Array): void {
      if (bytesWaitingIn(air) === 0) writeSync(air, bytesOf(samples));
    },
    isDrained: () => bytesWaitingIn(air) === 0,
    close: () => closeSync(air),
  };
}
