import { Subject } from 'rxjs';

import type { Clock, TimerHandle } from '../../actors/kernel/clock.js';
import { type Received, received, type Send } from '../../machines/ibus/events.js';
import type { Port } from '../../machines/kernel/port.js';
import type { Frame } from '../../protocols/ibus/frame.js';
import { flushFrames } from '../../protocols/ibus/framer.js';
import { decodeMessage, type IbusMessage } from '../../protocols/ibus/message.js';
import { toHex } from '../../protocols/kernel/hex.js';
import type { Burst, Wire } from './wire.js';

/** The factory's gaps are unknown. These let bridge and car take turns, as in recordings. */
const GAP_MS = { afterBridge: 5, afterCar: 12 };
const MAX_ATTEMPTS = 4;
const MAX_WAITING_FRAMES = 256;
const MAX_LOGGED_FRAMES = 5_000;

/** A frame that arrived whole. */
export interface BusFrame {
  /** When its last byte had passed. */
  time: number;
  from: 'bridge' | 'car';
  /** As `68 03 18 01 72`. */
  hex: string;
  message: IbusMessage;
}

/**
 * Puts all of the car's modules on the wire. They send with `ibus.send`, and hear every frame that
 * arrives whole, their own too, as the same events that the bridge's machines hear.
 */
export class ModulesPort implements Port<Received, Send> {
  readonly events = new Subject<Received>();
  readonly commands = { 'ibus.send': ({ frame }: Send): void => this.send(frame) };
  /** Each frame that arrives whole. */
  readonly arrivals = new Subject<BusFrame>();
  /** The latest frames, oldest first. */
  readonly log: BusFrame[] = [];

  readonly #waiting: { frame: Frame; attempts: number }[] = [];
  #gap: TimerHandle | undefined;

  constructor(
    private readonly wire: Wire,
    private readonly clock: Clock,
  ) {
    wire.bursts.subscribe((burst) => this.#hear(burst));
  }

  send(frame: Frame): void {
    if (this.#waiting.length < MAX_WAITING_FRAMES) this.#waiting.push({ frame, attempts: 0 });
    this.#sendNext();
  }

  close(): void {
    this.#waiting.length = 0;
    this.events.complete();
  }

  #sendNext(): void {
    const [next] = this.#waiting;
    if (!next || this.#gap || this.wire.busy) return;
    next.attempts++;
    this.wire.transmit('car', next.frame);
  }

  #hear({ bytes, senders }: Burst): void {
    this.clock.clearTimeout(this.#gap);
    this.#gap = this.clock.setTimeout(
      () => {
        this.#gap = undefined;
        this.#sendNext();
      },
      senders.includes('bridge') ? GAP_MS.afterBridge : GAP_MS.afterCar,
    );

    const own = senders.includes('car') ? this.#waiting[0] : undefined;
    const ownHex = own && toHex(own.frame);
    const heard = flushFrames(bytes).frames.map((frame): BusFrame => {
      const hex = toHex(frame);
      const from = hex === ownHex || !senders.includes('bridge') ? 'car' : 'bridge';
      return { time: this.clock.now(), from, hex, message: decodeMessage(frame) };
    });
    const isDone = own && (senders.length === 1 || heard.some(({ hex }) => hex === ownHex));
    if (isDone || own?.attempts === MAX_ATTEMPTS) this.#waiting.shift();

    this.log.push(...heard);
    this.log.splice(0, this.log.length - MAX_LOGGED_FRAMES);
    for (const frame of heard) {
      this.events.next(received(frame.message));
      this.arrivals.next(frame);
    }
  }
}
