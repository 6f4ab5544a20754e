import { Subject } from 'rxjs';

import type { Clock } from '../../actors/kernel/clock.js';
import type { SpeakerReport } from '../../machines/bluetooth/a2dp/events.js';
import type { SpeakerPort } from '../../machines/bluetooth/stack-port.js';
import type { Address } from '../../protocols/bluetooth/address.js';

/** Whether the simulated sound card can be opened. */
export type CardState = 'free' | 'busy' | 'unplugged';

const NOTICE_MS = 300;
const COMPLAINTS = {
  busy: "Couldn't open PCM: Device or resource busy",
  unplugged: "Couldn't open PCM: No such device",
};

/** The music's player and the sound card. Like bluealsa-aplay, it opens the card at the first sample. */
export class SimulatedSpeaker {
  readonly port: SpeakerPort;

  readonly #events = new Subject<SpeakerReport>();
  #card: CardState = 'free';
  #player: { address: Address; isHung?: boolean; flowing?: boolean } | undefined;
  #isReviewDue = false;

  constructor(
    private readonly clock: Clock,
    private readonly isStreaming: (address: Address) => boolean,
  ) {
    const stop = (): void => void (this.#player = undefined);
    this.port = {
      events: this.#events,
      commands: {
        'speaker.start': ({ address }) => {
          this.#player = { address };
          this.reviewSoon();
        },
        'speaker.stop': stop,
      },
      close: stop,
    };
  }

  plays(address: Address): boolean {
    const isWell = this.#card === 'free' && !this.#player?.isHung;
    return isWell && this.#player?.address === address && this.isStreaming(address);
  }

  setCard(state: CardState): void {
    this.#card = state;
    this.reviewSoon();
  }

  killPlayer(): void {
    if (this.#player) this.#fail('bluealsa-aplay ended with SIGKILL');
  }

  hangPlayer(): void {
    if (this.#player) this.#player.isHung = true;
    this.reviewSoon();
  }

  /** To be called when a stream starts or is suspended. */
  reviewSoon(): void {
    if (this.#isReviewDue) return;
    this.#isReviewDue = true;
    this.clock.setTimeout(() => {
      this.#isReviewDue = false;
      this.#reviewNow();
    }, NOTICE_MS);
  }

  #reviewNow(): void {
    const player = this.#player;
    if (!player) return;
    const flowing = this.isStreaming(player.address) && !player.isHung;
    if (flowing && this.#card !== 'free') return this.#fail(COMPLAINTS[this.#card]);
    if (flowing === player.flowing) return;
    player.flowing = flowing;
    this.#events.next({ type: 'speaker.flow', flowing });
  }

  #fail(detail: string): void {
    this.#player = undefined;
    this.#events.next({ type: 'speaker.failed', detail });
  }
}
