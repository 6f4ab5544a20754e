import { Subject } from 'rxjs';
import type { AnyMachineSnapshot, StateValue } from 'xstate';

import { ActorSystem } from '../../../actors/kernel/actor-system.js';
import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import { LISTENING_ADAPTER } from '../../../actors/wifi/pipeline/device/network-device.js';
import { Keyring } from '../../../actors/wifi/pipeline/keys/keyring.js';
import { LinkJournals } from '../../../actors/wifi/pipeline/link-journal.js';
import { NetworkDirectory } from '../../../actors/wifi/pipeline/network-directory.js';
import { receiveFeed } from '../../../actors/wifi/pipeline/receive-feed.js';
import type { Delivery } from '../../../actors/wifi/pipeline/received-frame.js';
import {
  DEFAULT_SETTINGS,
  type Indication,
} from '../../../actors/wifi/pipeline/receiver-context.js';
import {
  describeArrival,
  describeFrame,
  type FrameFate,
} from '../../../actors/wifi/pipeline/replay/frame-fate.js';
import { Receiver } from '../../../actors/wifi/pipeline/upper-mac/receiver.js';
import { Secret } from '../../../protocols/kernel/secret.js';
import { formatAddress } from '../../../protocols/wifi/address.js';
import { buildBlockAckAction } from '../../../protocols/wifi/block-ack-frames.js';
import { airFrameOf } from '../../../protocols/wifi/capture/frame-extractor.js';
import { withCrc } from '../../../protocols/wifi/crc.js';
import { buildHeader, FrameType, MacHeader } from '../../../protocols/wifi/mac-header.js';
import { SNAP_LENGTH } from '../../../protocols/wifi/msdu.js';
import { Lmac } from '../lmac/lmac.js';
import type { SimulatedReceiver, SimulatedReceiverOptions } from './receiver-api.js';
import { ADDRESSES, PMK } from './scripted-station.js';

/** It stands in its actors' ids, after their kind. */
const NAME = 'rx';
const PEER = `${NAME}:${formatAddress(ADDRESSES.station)}`;

function checkTimes(options: SimulatedReceiverOptions): void {
  for (const [name, value] of Object.entries<number | undefined>({ ...options })) {
    if (value === undefined || (Number.isFinite(value) && value >= 0)) continue;
    throw new RangeError(`${name} must be a number of milliseconds, not ${String(value)}`);
  }
}

/** An access point's lower and upper MAC, which keeps what it delivers and each frame's fate. */
export class ReceiverUnderTest {
  readonly clock = new VirtualClock();
  readonly system = new ActorSystem(this.clock);
  readonly delivered: SimulatedReceiver['delivered'][number][] = [];
  readonly fates: FrameFate[] = [];
  readonly #receiver: Receiver;
  readonly #lmac: Lmac;
  readonly #mitigates: boolean;
  /** The frames that the test did not choose one by one. */
  readonly #exchanged = new Set<number>();
  #frames = 0;
  #failure: { error: unknown } | undefined;

  constructor(options: SimulatedReceiverOptions) {
    checkTimes(options);
    const {
      mitigationMs = 0,
      reorderTimeoutMs = DEFAULT_SETTINGS.reorderTimeoutMs,
      fragmentTimeoutMs = DEFAULT_SETTINGS.fragmentTimeoutMs,
    } = options;
    const fail = (error: unknown): void => void (this.#failure ??= { error });
    const actors = this.system.spawner(NAME, fail);
    const journals = new LinkJournals();
    const deliveries = new Subject<Delivery>();
    const receiver = (this.#receiver = new Receiver(
      {
        settings: { ...DEFAULT_SETTINGS, infers: false, reorderTimeoutMs, fragmentTimeoutMs },
        keyring: new Keyring({ pmks: [new Secret(PMK.toString('hex'))] }),
        networks: new NetworkDirectory(),
        actors,
        journals,
      },
      {
        address: ADDRESSES.ap,
        name: NAME,
        adapter: LISTENING_ADAPTER,
        host: {
          deliver: (packet, frame) => deliveries.next({ packet, frame }),
          settle: (frame, fate) =>
            this.#note(describeFrame(frame, frame.arrival.time / 1000, fate)),
          indicate: (indication) => this.#answer(indication),
        },
      },
    ));
    receiver.device.command('device.open');
    this.#mitigates = mitigationMs > 0;
    this.#lmac = new Lmac({
      name: NAME,
      address: ADDRESSES.ap,
      actors,
      mitigationMs,
      discard: (arrival, reason) =>
        this.#note(describeArrival(arrival, arrival.time / 1000, reason)),
    });
    receiveFeed(this.#lmac.batches, {
      prepare: ({ arrival }) => (journals.frame = arrival.number),
      keysFor: (frame) => receiver.keysFor(frame),
      receive: (frame) => receiver.receive(frame),
      deliveries,
    }).subscribe({ next: (delivery) => this.#keep(delivery), error: fail });
  }

  /** Returns the frame's number. */
  hear(mpdu: Buffer, isUrgent = !this.#mitigates): number {
    const [number, time] = [++this.#frames, this.clock.now()];
    const arrival = { number, time, stamp: time * 1000, rssi: 0, reception: 0 };
    this.#lmac.receive(airFrameOf(withCrc(mpdu), 'good'), arrival);
    if (isUrgent) this.#lmac.flush();
    if (this.#failure) throw this.#failure.error;
    return number;
  }

  /** Frames of both sides, each of which answers the one before. */
  exchange(frames: readonly Buffer[]): void {
    for (const mpdu of frames) {
      if (new MacHeader(mpdu).transmitter === ADDRESSES.ap) this.#send(mpdu);
      else {
        this.#exchanged.add(this.#frames + 1);
        this.hear(mpdu, true);
      }
    }
    this.#exchanged.clear();
  }

  state(): SimulatedReceiver['state'] {
    const station = this.#receiver.stations.get(ADDRESSES.station);
    const stateOf = (id: string): StateValue | undefined =>
      (this.system.actor(id)?.ref?.getSnapshot() as AnyMachineSnapshot | undefined)?.value as
        StateValue | undefined;
    const blockAck: Record<number, StateValue> = {};
    for (const tid of station?.agreements.keys() ?? []) {
      const state = stateOf(`recipient:${PEER}:${tid}`);
      if (state) blockAck[tid] = state;
    }
    return {
      port: station?.port ?? 'closed',
      power: station?.isDozing ? 'dozing' : 'awake',
      handshake: stateOf(`handshake:${PEER}`),
      blockAck,
      interrupt: this.#lmac.interrupt.getSnapshot().value,
    };
  }

  /** A receiver learns what its own device decided by being shown the frames that it sent. */
  #send(mpdu: Buffer): void {
    const header = new MacHeader(mpdu);
    const body = mpdu.subarray(header.length);
    if (header.kind === 'management') this.#receiver.sent({ header, body }, header.receiver);
    else
      this.#receiver.stations
        .get(header.receiver)
        ?.observeEapol(body.subarray(SNAP_LENGTH), 'sent');
  }

  #answer(indication: Indication): void {
    const { peer } = indication;
    if (indication.type === 'power.release') {
      this.#receiver.stations.get(peer)?.send({ type: 'power.served' });
    } else if (indication.type === 'agreement.send') {
      const header = buildHeader({ type: FrameType.action, addresses: [peer, ADDRESSES.ap] });
      this.#send(Buffer.concat([header, buildBlockAckAction(indication.action)]));
    }
  }

  #keep({ packet, frame: { header, arrival } }: Delivery): void {
    if (this.#exchanged.has(arrival.number)) return;
    const { tid, sequence } = header;
    const payload = Buffer.from(packet.payload);
    this.delivered.push({ tid, sequence, type: packet.type, payload, time: this.clock.now() });
  }

  #note(fate: FrameFate): void {
    // That is a capture's doubt. Here every frame that was sent is known.
    delete fate.undecided;
    this.fates.splice(this.fates.findLastIndex(({ frame }) => frame < fate.frame) + 1, 0, fate);
  }
}
