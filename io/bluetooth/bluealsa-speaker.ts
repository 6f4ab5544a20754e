import { readFileSync } from 'node:fs';

import {
  distinctUntilChanged,
  EMPTY,
  interval,
  map,
  Observable,
  pairwise,
  share,
  Subject,
  switchMap,
} from 'rxjs';

import type { Clock } from '../../actors/kernel/clock.js';
import { schedulerOn } from '../../actors/kernel/scheduler.js';
import type { SpeakerReport } from '../../machines/bluetooth/a2dp/events.js';
import type { SpeakerPort } from '../../machines/bluetooth/stack-port.js';
import type { Address } from '../../protocols/bluetooth/address.js';
import { messageOf } from '../../protocols/kernel/failure.js';
import { printable } from '../../protocols/kernel/printable.js';
import { pipeFrom, startProgram } from '../kernel/program.js';
import type { SoundCard } from '../kernel/sound-card.js';
import { linesOf } from '../kernel/stream-lines.js';
import { MissingProgram } from '../kernel/find-program.js';

const PLAYER = 'bluealsa-aplay';
const MAX_COMPLAINT_LENGTH = 200;
/** After one of these it stays alive, and is silent for seconds (4.3) or for good (4.0). */
const COMPLAINT = /(Couldn't (open|write to) .*PCM|ALSA playback PCM write error).*/;
export const FLOW_CHECK_MS = 300;

/** It reads only as fast as the card plays. Undefined where the kernel does not count. */
function bytesReadBy(pid: number): string | undefined {
  try {
    return /^rchar: (\d+)/.exec(readFileSync(`/proc/${pid}/io`, 'latin1'))?.[1];
  } catch {
    return undefined;
  }
}

/** Plays one phone's stream on an ALSA device, which is held only while there is sound. */
export function bluealsaSpeaker(clock: Clock, card: SoundCard, alsaDevice: string): SpeakerPort {
  const wanted = new Subject<Address | undefined>();

  function play(address: Address): Observable<SpeakerReport> {
    return new Observable((reports) => {
      let pid: number | undefined;
      const fail = (detail: string): void => {
        reports.next({ type: 'speaker.failed', detail: printable(detail) });
        reports.complete();
      };

      async function runPlayer(signal: AbortSignal): Promise<void> {
        const args = ['--profile-a2dp', `--pcm=${alsaDevice}`, address];
        const player = startProgram(PLAYER, args, { signal });
        pid = player.child.pid;
        linesOf(pipeFrom(player, 2), MAX_COMPLAINT_LENGTH).on('data', (line: string) => {
          const complaint = COMPLAINT.exec(line)?.[0];
          // BlueALSA 4.0 does not tell its own PCM from ALSA's.
          const remedy = `check bluetooth.alsa_device ("${alsaDevice}"), and that no other ${PLAYER} runs`;
          if (complaint) fail(`${complaint}; ${remedy}`);
        });
        const ending = await player.exit;
        pid = undefined;
        // Debian's build chatters, and none of that explains a kill.
        if (!signal.aborted)
          fail(ending.signal ? `${PLAYER} ended with ${ending.signal}` : ending.summary);
      }

      const explain = (error: unknown): void =>
        fail(
          error instanceof MissingProgram
            ? `${PLAYER} was not found; install bluez-alsa-utils`
            : messageOf(error),
        );
      reports.add(card.claim('music', (letGo) => runPlayer(letGo).catch(explain)));

      return interval(FLOW_CHECK_MS, schedulerOn(clock))
        .pipe(
          map(() => (pid === undefined ? '' : bytesReadBy(pid))),
          pairwise(),
          map(([before, now]) => now === undefined || now !== before),
          distinctUntilChanged(),
        )
        .subscribe((flowing) => reports.next({ type: 'speaker.flow', flowing }));
    });
  }

  return {
    events: wanted.pipe(
      switchMap((address) => (address ? play(address) : EMPTY)),
      share(),
    ),
    commands: {
      'speaker.start': ({ address }) => wanted.next(address),
      'speaker.stop': () => wanted.next(undefined),
    },
    close: () => wanted.next(undefined),
  };
}
