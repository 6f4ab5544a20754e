import { ActorSystem } from '../../actors/kernel/actor-system.js';
import { VirtualClock } from '../../actors/kernel/virtual-clock.js';
import type { FrameFate } from '../../actors/wifi/pipeline/replay/frame-fate.js';
import type { ReleaseCause, WindowStep } from '../../machines/wifi/receive-view.js';
import { Secret } from '../../protocols/kernel/secret.js';
import { SEQUENCE_SPACE } from '../../protocols/wifi/sequence.js';
import { CaptureReplay } from '../../sim/wifi/capture-replay.js';
import type { AirConditions } from '../../sim/wifi/machines/air.js';
import { HOME_NETWORK, neighbourhoodOf } from '../../sim/wifi/neighbourhood.js';
import { Sniffer } from '../../sim/wifi/sniffer.js';

const BURST = 16;
const BURST_GAP_MS = 70;
/** The simulated receiver's interrupt delays a frame by up to 0.25 ms, which no capture shows. */
const SAME_WAIT_MS = 1;

/** What became of one packet. */
interface Verdict {
  outcome: 'at once' | 'never' | ReleaseCause;
  waitMs: number;
}

export interface Trial {
  air: AirConditions;
  snifferLoss: number;
  bursts: number;
  seed: number;
}

export interface Agreement {
  /** Those of which the sniffer has a copy. */
  packets: number;
  /** The replay and the receiver agree: delivered at once, never, or after a wait with the same end. */
  sameOutcome: number;
  /** And on the wait, within a millisecond. */
  sameWait: number;
  /** Packets that waited in the receiver, and those of them that the replay passed at once. */
  held: number;
  heldButPassed: number;
  /** Packets that the replay released as `timeout`, without a doubt, and the receiver did not. */
  falseTimeouts: number;
  missedBySniffer: { real: number; reported: number };
}

const NEVER: Verdict = { outcome: 'never', waitMs: 0 };

function verdictOf(cause: ReleaseCause | undefined, waitMs: number): Verdict {
  return { outcome: cause && waitMs >= SAME_WAIT_MS ? cause : 'at once', waitMs };
}

/** Follows the simulated station's own reorder window. */
class Witness {
  readonly verdicts = new Map<number, Verdict>();
  readonly #heldSince = new Map<number, number>();

  readonly watch = ({ what, arrived, released, time }: WindowStep): void => {
    if (what === 'held' && arrived !== null) this.#heldSince.set(arrived, time);
    const isCause = what === 'filled' || what === 'timeout' || what === 'bar' || what === 'ended';
    for (const sequence of released) {
      const waitMs = time - (this.#heldSince.get(sequence) ?? time);
      this.verdicts.set(sequence, verdictOf(isCause ? what : 'overrun', waitMs));
    }
  };
}

/** Sends a download through lossy air, and compares the replay of a sniffer's capture with the receiver. */
export function compareWithReceiver({ air, snifferLoss, bursts, seed }: Trial): Agreement {
  if ((bursts + 2) * BURST > SEQUENCE_SPACE)
    throw new RangeError('A trial must not wrap the numbers');
  const clock = new VirtualClock();
  const near = neighbourhoodOf({ world: new ActorSystem(clock), seed });
  const witness = new Witness();
  const sniffer = new Sniffer(near.air, clock, seed + 1);
  const station = near.addStation({ name: 'station', watchWindow: witness.watch });
  const passphrase = new Secret(HOME_NETWORK.passphrase);
  const download = (count: number): void => {
    for (let sent = 0; sent < count; sent++) {
      near.home.stream(BURST, station.address);
      clock.advance(BURST_GAP_MS);
    }
  };

  // The join and the ADDBA go through clear air, so that every trial has a link and its keys.
  station.join(HOME_NETWORK.ssid, passphrase);
  clock.advance(1000);
  download(1);
  const first = Math.max(...witness.verdicts.keys()) + 1;
  near.air.setConditions(air);
  sniffer.loss = snifferLoss;
  download(bursts);
  clock.advance(200);

  const copies = new Map<number, FrameFate[]>();
  const replay = new CaptureReplay({
    keys: { ssid: HOME_NETWORK.ssid, passphrase },
    onFate: (fate) => {
      const { type, receiver, tid, sequence = -1 } = fate;
      if (type !== 'qos-data' || receiver !== station.address || tid !== 0 || sequence < first)
        return;
      copies.set(sequence, [...(copies.get(sequence) ?? []), fate]);
    },
  });
  replay.push(sniffer.take());
  const link = replay.end().links.find(({ receiver }) => receiver === station.address);

  const pairs = [...copies].map(([sequence, fates]) => {
    const delivered = fates.find(({ fate }) => fate === 'delivered');
    const { held, undecided = false } = delivered ?? {};
    const told = delivered ? verdictOf(held?.releasedBy, held?.milliseconds ?? 0) : NEVER;
    return { real: witness.verdicts.get(sequence) ?? NEVER, told, undecided };
  });
  // Two waits on either side of the millisecond are the same wait.
  const isClose = ({ real, told }: (typeof pairs)[number]): boolean =>
    Math.abs(real.waitMs - told.waitMs) < SAME_WAIT_MS;
  const agrees = (pair: (typeof pairs)[number]): boolean => {
    const outcomes = [pair.real.outcome, pair.told.outcome];
    if (outcomes[0] === outcomes[1]) return true;
    return outcomes.includes('at once') && !outcomes.includes('never') && isClose(pair);
  };
  const wrong = pairs.filter((pair) => !agrees(pair));
  const unseen = [...witness.verdicts.keys()].filter((each) => each >= first && !copies.has(each));
  return {
    packets: pairs.length,
    sameOutcome: pairs.length - wrong.length,
    sameWait: pairs.filter((pair) => agrees(pair) && isClose(pair)).length,
    held: pairs.filter(({ real }) => real.waitMs >= SAME_WAIT_MS).length,
    heldButPassed: wrong.filter(({ real, told }) => real.waitMs > 0 && told.outcome === 'at once')
      .length,
    falseTimeouts: wrong.filter(({ told, undecided }) => told.outcome === 'timeout' && !undecided)
      .length,
    missedBySniffer: { real: unseen.length, reported: link?.missedBySniffer ?? 0 },
  };
}
