import type { ActorSystem } from '../../actors/kernel/actor-system.js';
import { defineActor } from '../../actors/kernel/subsystem.js';
import { seededRandom } from '../../protocols/kernel/random.js';
import { isGroup, readAddress } from '../../protocols/wifi/address.js';
import { withCrc } from '../../protocols/wifi/crc.js';
import { Flag, Offset, withFlag } from '../../protocols/wifi/mac-header.js';
import { type AirConditions, CLEAR_AIR, type SetAir, simAirMachine } from './machines/air.js';

const AIR_ID = 'air';
const MAX_TRIES = 7;
export const AIRTIME_MS = 0.2;
/** A frame that a BlockAck reports missing is sent again behind later ones. */
const AGGREGATE_RETRY_MS = 2;
/** Together with its retries, less than a receiver waits for a hole. */
const LONGEST_OVERTAKING_MS = 30;

export interface Antenna {
  /** A station has none: it hears, and is heard on, every channel. */
  readonly channel: number | undefined;
  /** How strong its frames are to the others. */
  readonly rssi: number;
  /** The frame ends in its FCS. */
  hear(frame: Buffer, rssi: number): void;
}

/** One try at sending a frame, which has no FCS here. */
export interface Transmission {
  mpdu: Buffer;
  hasArrived: boolean;
  isAggregated: boolean;
}

/** When a sender's frames arrive: the last that keeps its turn, and the last of all. */
interface Schedule {
  inTurn: number;
  latest: number;
}

/** The channel between simulated radios, with the retries that a MAC makes by itself. */
export class Air {
  readonly #antennas = new Map<Antenna, Schedule>();
  readonly #listeners: ((transmission: Transmission) => void)[] = [];
  readonly #random: () => number;

  constructor(
    private readonly world: ActorSystem,
    seed: number,
  ) {
    this.#random = seededRandom(seed);
    world.add({ name: 'wifi', actors: [defineActor(AIR_ID, simAirMachine)] });
  }

  get conditions(): AirConditions {
    const isRunning = this.world.actor(AIR_ID)?.ref !== undefined;
    return isRunning ? this.world.snapshot(AIR_ID, simAirMachine).context : CLEAR_AIR;
  }

  setConditions(changes: Partial<AirConditions>): void {
    const event: SetAir = { type: 'air.set', ...changes };
    this.world.send(event);
  }

  randomBytes(length: number): Buffer {
    return Buffer.from(Array.from({ length }, () => this.#random() * 256));
  }

  /** Returns the function that takes the antenna off the air. */
  attach(antenna: Antenna): () => void {
    this.#antennas.set(antenna, { inTurn: 0, latest: 0 });
    return () => this.#antennas.delete(antenna);
  }

  /** @internal For a sniffer: it is told of every try on every channel, at the time of that try. */
  listen(listener: (transmission: Transmission) => void): void {
    this.#listeners.push(listener);
  }

  /** Says whether the frame got through. Only aggregated frames may arrive out of turn. */
  send(from: Antenna, mpdu: Buffer, isAggregated: boolean): boolean {
    const schedule = this.#antennas.get(from);
    if (!schedule) return false;
    const { loss, reordering, duplication } = this.conditions;
    const happens = (chance: number): boolean => chance > 0 && this.#random() < chance;
    const tries = isGroup(readAddress(mpdu, Offset.address1)) ? 1 : MAX_TRIES;
    const { clock } = this.world;
    schedule.inTurn =
      Math.max(clock.now(), isAggregated ? schedule.inTurn : schedule.latest) + AIRTIME_MS;
    const delay = isAggregated && happens(reordering) ? this.#random() * LONGEST_OVERTAKING_MS : 0;

    let hasArrived = false;
    for (let attempt = 0; attempt < tries; attempt++) {
      const isLost = happens(loss);
      const time = schedule.inTurn + delay + (isAggregated ? attempt * AGGREGATE_RETRY_MS : 0);
      const sent = attempt > 0 ? withFlag(mpdu, Flag.retry) : mpdu;
      for (const listener of this.#listeners) {
        clock.setTimeout(
          () => listener({ mpdu: sent, hasArrived: !isLost, isAggregated }),
          time - clock.now(),
        );
      }
      schedule.latest = Math.max(schedule.latest, time);
      if (isLost) continue;
      const frame = withCrc(sent);
      clock.setTimeout(() => this.#deliver(from, frame), time - clock.now());
      hasArrived = true;
      if (!happens(duplication)) break;
    }
    return hasArrived;
  }

  #deliver(from: Antenna, frame: Buffer): void {
    for (const antenna of [...this.#antennas.keys()]) {
      const isTuned = (antenna.channel ?? from.channel) === (from.channel ?? antenna.channel);
      if (antenna !== from && isTuned) antenna.hear(frame, from.rssi);
    }
  }
}
