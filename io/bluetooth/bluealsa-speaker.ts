import type { ChildProcess } from 'node:child_process';

import { Subject } from 'rxjs';

import type { SpeakerFailed } from '../../machines/bluetooth/a2dp/events.js';
import type { SpeakerPort } from '../../machines/bluetooth/stack-port.js';
import type { Address } from '../../protocols/bluetooth/address.js';
import { messageOf } from '../../protocols/kernel/failure.js';
import { printable } from '../../protocols/kernel/printable.js';
import { MissingProgram, spawnTied } from '../kernel/tied-child.js';

const PLAYER = 'bluealsa-aplay';
const MAX_COMPLAINT_LENGTH = 200;
/** It would go on trying for ever. BlueALSA 4.0 does not tell its own PCM from ALSA's. */
const CANNOT_OPEN = /Couldn't open .*PCM.*/;

/** Plays one phone's stream on an ALSA device, which is held only while there is sound. */
export function bluealsaSpeaker(alsaDevice: string): SpeakerPort {
  const events = new Subject<SpeakerFailed>();
  let player: ChildProcess | undefined;

  function stop(): void {
    player?.kill('SIGKILL');
    player = undefined;
  }

  function start(address: Address): void {
    const child = spawnTied(PLAYER, ['--profile-a2dp', `--pcm=${alsaDevice}`, address], {
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    player = child;
    let lastWords = '';
    const fail = (detail: string): void => {
      if (player !== child) return;
      stop();
      events.next({ type: 'speaker.failed', detail: printable(detail).trim() });
    };
    child.stderr?.setEncoding('utf8').on('data', (text: string) => {
      lastWords = text.slice(-MAX_COMPLAINT_LENGTH);
      const complaint = CANNOT_OPEN.exec(text)?.[0].slice(0, MAX_COMPLAINT_LENGTH);
      if (!complaint) return;
      fail(
        `${complaint}; check bluetooth.alsa_device ("${alsaDevice}"), and that no other ${PLAYER} runs`,
      );
    });
    child.once('error', (error) => fail(messageOf(error)));
    child.once('close', (status, signal) =>
      fail(`${PLAYER} ended (${signal ?? status ?? ''}) ${lastWords}`),
    );
  }

  return {
    events,
    commands: {
      'speaker.start': ({ address }) => {
        stop();
        try {
          start(address);
        } catch (error) {
          if (!(error instanceof MissingProgram)) throw error;
          const detail = `${PLAYER} was not found; install bluez-alsa-utils`;
          events.next({ type: 'speaker.failed', detail });
        }
      },
      'speaker.stop': stop,
    },
    close: stop,
  };
}
