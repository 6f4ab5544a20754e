import { Subject, tap } from 'rxjs';

import { VirtualClock } from '../../actors/kernel/virtual-clock.js';
import { type GivenKeys, Keyring } from '../../actors/wifi/pipeline/keys/keyring.js';
import { LinkJournals } from '../../actors/wifi/pipeline/link-journal.js';
import { NetworkDirectory } from '../../actors/wifi/pipeline/network-directory.js';
import { receiveFeed } from '../../actors/wifi/pipeline/receive-feed.js';
import type {
  Arrival,
  Delivery,
  ReceivedFrame,
} from '../../actors/wifi/pipeline/received-frame.js';
import {
  DEFAULT_SETTINGS,
  type ReceiverSettings,
  type Surroundings,
} from '../../actors/wifi/pipeline/receiver-context.js';
import { CaptureTime } from '../../actors/wifi/pipeline/replay/capture-time.js';
import { ConnectionWatch } from '../../actors/wifi/pipeline/replay/diagnosis/connection-watch.js';
import {
  type CaptureSink,
  EveryReceiver,
} from '../../actors/wifi/pipeline/replay/every-receiver.js';
import { LookAhead } from '../../actors/wifi/pipeline/replay/evidence/look-ahead.js';
import { FateOrder } from '../../actors/wifi/pipeline/replay/fate-order.js';
import {
  describeArrival,
  describeFrame,
  type FrameFate,
} from '../../actors/wifi/pipeline/replay/frame-fate.js';
import type { ReplayReport } from '../../actors/wifi/pipeline/replay/report.js';
import { summarise } from '../../actors/wifi/pipeline/replay/summary.js';
import { Tally } from '../../actors/wifi/pipeline/tally.js';
import type { MacAddress } from '../../protocols/wifi/address.js';
import {
  CaptureFailure,
  type CaptureHandler,
  type CaptureInterface,
  type CaptureRecord,
} from '../../protocols/wifi/capture/capture-format.js';
import { CaptureParser } from '../../protocols/wifi/capture/capture-parser.js';
import type { FcsMode } from '../../protocols/wifi/capture/fcs-detector.js';
import { FrameExtractor } from '../../protocols/wifi/capture/frame-extractor.js';
import type { PcapEncoder } from '../../protocols/wifi/capture/pcap-encoder.js';
import { isWifiLinkType, LinkType } from '../../protocols/wifi/capture/radio-header.js';
import type { DropReason, Fate } from '../../protocols/wifi/fates.js';
import type { EthernetPacket } from '../../protocols/wifi/msdu.js';
import { Lmac } from './lmac/lmac.js';
import { replayActors, type ShowActor, STOPPED_CLOCK } from './replay-actors.js';

/** Batches follow the reading, not the capture's pace, so that sparse traffic is no slower. */
const REPLAY_LMAC = { ringBytes: 1200 * 1024, mitigationFrames: 1024, hostDescriptors: 1024 };

/** The keys, settings and listeners of a `CaptureReplay`. */
export interface ReplayOptions {
  keys?: GivenKeys;
  settings?: Partial<Omit<ReceiverSettings, 'monitors'>>;
  /** What ends each frame. By default that is worked out from the capture. */
  fcs?: FcsMode | undefined;
  /** Gives this one receiver's view. */
  station?: MacAddress | undefined;
  /** The payload is valid only for the call. `stamp` is when it was delivered, in microseconds. */
  onPacket?: ((packet: EthernetPacket, stamp: number) => void) | undefined;
  /** @internal Takes the packets without the cost of a `Buffer` for each. */
  encoder?: PcapEncoder | undefined;
  /** @internal Takes each header, record or block of the file, for an annotated copy. */
  onUnit?: CaptureHandler['unit'];
  /** Called once for each frame, in the order of their numbers. */
  onFate?: ((fate: FrameFate) => void) | undefined;
  watchWindow?: Surroundings['watchWindow'];
  show?: ShowActor | undefined;
}

/**
 * Runs a pcap or pcapng file through the lower MAC and the receivers, on the capture's own time.
 *
 * @example
 * const replay = new CaptureReplay({ keys: { ssid: 'Garage', passphrase: new Secret('open-sesame') } });
 * replay.push(readFileSync('capture.pcap'));
 * const { delivered, dropped } = replay.end();
 */
export class CaptureReplay {
  readonly tally = new Tally();
  readonly #clock = new VirtualClock();
  readonly #time = new CaptureTime();
  readonly #extractors = new WeakMap<CaptureInterface, FrameExtractor>();
  readonly #linkTypes = new Set<number>();
  readonly #parser: CaptureParser;
  readonly #surroundings: Surroundings;
  readonly #receivers: EveryReceiver;
  readonly #lmac: Lmac;
  readonly #lookAhead: LookAhead;
  readonly #connections: ConnectionWatch;
  readonly #fates: FateOrder | undefined;
  #current: { described: CaptureInterface; extractor: FrameExtractor } | undefined;
  #failure: { error: unknown } | undefined;
  #longestCutRecord = 0;

  constructor(private readonly options: ReplayOptions = {}) {
    const fail = (error: unknown): void => void (this.#failure ??= { error });
    this.#fates = options.onFate && new FateOrder(options.onFate);
    this.#surroundings = {
      settings: { ...DEFAULT_SETTINGS, ...options.settings },
      actors: replayActors(this.#clock, fail, options.show),
      keyring: new Keyring(options.keys),
      networks: new NetworkDirectory(),
      journals: new LinkJournals(),
      watchWindow: options.watchWindow,
    };
    const deliveries = new Subject<Delivery>();
    const sink: CaptureSink = {
      deliver: (packet, frame) => deliveries.next({ packet, frame }),
      settle: (frame, fate) => this.#settle(frame, fate),
    };
    const receivers = (this.#receivers = new EveryReceiver(
      this.#surroundings,
      sink,
      options.station,
    ));
    this.#lmac = new Lmac({
      ...REPLAY_LMAC,
      name: 'lmac',
      actors: replayActors(STOPPED_CLOCK, fail, options.show),
      discard: (arrival, reason) => this.#discard(arrival, reason),
    });
    const { settings, journals } = this.#surroundings;
    this.#connections = new ConnectionWatch(journals, options.station);
    this.#lookAhead = new LookAhead(settings, {
      receive: (frame, arrival) => this.#lmac.receive(frame, arrival),
      flush: () => this.#lmac.flush(),
      inform: (stream, evidence, at) => {
        this.#moveTo(at);
        receivers.inform(stream, evidence);
      },
    });
    receiveFeed(this.#lmac.batches, {
      prepare: ({ arrival }) => {
        this.#lookAhead.view.informBefore(arrival);
        this.#moveTo(arrival);
      },
      keysFor: (frame) => receivers.keysFor(frame),
      receive: (frame) => receivers.receive(frame),
      deliveries,
    })
      .pipe(tap((delivery) => this.#deliver(delivery)))
      .subscribe({ error: fail });
    this.#parser = new CaptureParser({
      interface: ({ linkType }, isOnly) => {
        this.#linkTypes.add(linkType);
        if (isOnly) this.#checkLinkTypes();
      },
      record: (record) => this.#receive(record),
      unit: options.onUnit,
    });
  }

  /** Takes the next bytes of the file. After a `CaptureFailure`, `report` has what came before. */
  push(chunk: Uint8Array): void {
    try {
      this.#parser.push(chunk);
    } finally {
      this.#lookAhead.retain();
      this.#lmac.flush();
    }
    if (this.#failure) throw this.#failure.error;
  }

  /** @internal No more bytes are coming for now, so no frame waits any longer for its answer. */
  pause(): void {
    this.#lookAhead.drain();
    if (this.#failure) throw this.#failure.error;
  }

  /** Call it at the end of the file. `cut` says why the bytes stopped early, if they did. */
  end(cut?: string): ReplayReport {
    const isWhole = this.#parser.end();
    this.#checkLinkTypes();
    const report = this.report();
    const cause = cut ?? (isWhole ? undefined : 'it ends in the middle of a record');
    if (cause) {
      report.warnings.unshift(
        `The file is cut short: ${cause}; these are the results up to frame ${report.frames}`,
      );
    }
    return report;
  }

  /** Releases whatever still waits, and sums up. */
  report(): ReplayReport {
    this.#lookAhead.drain();
    this.#receivers.flush();
    if (this.#failure) throw this.#failure.error;
    return summarise({
      tally: this.tally,
      surroundings: this.#surroundings,
      lookAhead: this.#lookAhead,
      connections: this.#connections,
      station: this.options.station,
      longestCutRecord: this.#longestCutRecord,
    });
  }

  #moveTo({ time, number }: Pick<Arrival, 'time' | 'number'>): void {
    this.#clock.advanceTo(time);
    this.#surroundings.journals.frame = number;
  }

  #checkLinkTypes(): void {
    const linkTypes = [...this.#linkTypes];
    if (linkTypes.length === 0 || linkTypes.some(isWifiLinkType)) return;
    const kind = linkTypes.includes(LinkType.ethernet)
      ? 'an Ethernet capture'
      : `a capture of link type ${linkTypes.join(', ')}`;
    throw new CaptureFailure(`it is ${kind}, with no 802.11 frames; capture in monitor mode`);
  }

  #receive(record: CaptureRecord): void {
    const { stamp } = record;
    const number = ++this.tally.frames;
    const arrival = { number, time: this.#time.at(stamp), stamp, rssi: 0, reception: 0 };
    const frame = this.#extractorOf(record.interface).extract(record);
    if (typeof frame === 'string' ? frame === 'cut-short' : frame.fcs === 'cut')
      this.#longestCutRecord = Math.max(this.#longestCutRecord, record.end - record.start);
    if (typeof frame === 'string') this.#discard(arrival, frame);
    else this.#lookAhead.push(frame, arrival, record.interface);
  }

  #extractorOf(described: CaptureInterface): FrameExtractor {
    if (this.#current?.described !== described) {
      const extractor = this.#extractors.get(described) ?? new FrameExtractor(this.options.fcs);
      this.#extractors.set(described, extractor);
      this.#current = { described, extractor };
    }
    return this.#current.extractor;
  }

  #deliver({ packet, frame: { arrival, hold } }: Delivery): void {
    const { encoder, onPacket } = this.options;
    const stamp = arrival.stamp + (hold?.milliseconds ?? 0) * 1000;
    this.tally.delivered++;
    encoder?.addEthernet(stamp, packet);
    if (!onPacket) return;
    const { destination, source, type, payload } = packet;
    onPacket({ destination, source, type, payload }, stamp);
  }

  #settle(frame: ReceivedFrame, reached: Fate): void {
    const { tally } = this;
    const { header, arrival } = frame;
    const fate = frame.isCut ? 'cut-short' : reached;
    const stamp = this.#lookAhead.view.takeOwnStamp(arrival);
    tally.count(fate);
    if (header.carriesMsdu) tally.data.count(frame, fate);
    else if (header.kind === 'management') tally.management.count(frame, fate);
    this.#connections.observe(frame, reached);
    this.#fates?.add(describeFrame(frame, this.#secondsAt(stamp), fate));
  }

  #discard(arrival: Arrival, reason: DropReason): void {
    this.tally.count(reason);
    this.#fates?.add(describeArrival(arrival, this.#secondsAt(arrival.stamp), reason));
  }

  #secondsAt(stamp: number): number {
    return (stamp - this.#time.firstStamp) / 1e6;
  }
}
