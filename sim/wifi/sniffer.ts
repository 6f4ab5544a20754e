import type { Clock, TimerHandle } from '../../actors/kernel/clock.js';
import { seededRandom } from '../../protocols/kernel/random.js';
import { buildBlockAck, parseBlockAckRequest } from '../../protocols/wifi/block-ack-control.js';
import { PcapEncoder } from '../../protocols/wifi/capture/pcap-encoder.js';
import { LinkType, RadiotapFlag } from '../../protocols/wifi/capture/radio-header.js';
import { withCrc } from '../../protocols/wifi/crc.js';
import { buildHeader, FrameType, MacHeader } from '../../protocols/wifi/mac-header.js';
import { isBehind, sequenceAfter, sequenceDistance } from '../../protocols/wifi/sequence.js';
import { type Air, AIRTIME_MS, type Transmission } from './air.js';

const RADIOTAP = Buffer.of(0, 0, 9, 0, 0x02, 0, 0, 0, RadiotapFlag.fcs);
const BITMAP_SIZE = 64;
/** So that the BlockAck comes before the retries that it asks for. */
const LONGEST_AGGREGATE = 8;

/** A recipient's full-state record of one TID (802.11-2020, 10.25.6.3), and the A-MPDU under way. */
interface RecipientRecord {
  start: number;
  received: number[];
  aggregate: Transmission[];
  timer?: TimerHandle;
}

/**
 * A monitor radio with losses of its own. It hears every try at sending, also those that the receiver
 * misses, and the Acks and BlockAcks with which the receivers' hardware answers.
 */
export class Sniffer {
  /** The chance that it misses any one frame. */
  loss = 0;
  readonly #capture = new PcapEncoder(LinkType.radiotap);
  readonly #records = new Map<string, RecipientRecord>();
  readonly #random: () => number;

  constructor(
    air: Air,
    private readonly clock: Clock,
    seed: number,
  ) {
    this.#random = seededRandom(seed);
    air.listen((transmission) => this.#overhear(transmission));
  }

  /** The next part of a pcap file. */
  take(): Buffer {
    return this.#capture.take();
  }

  #record(mpdu: Buffer): void {
    if (this.#random() < this.loss) return;
    this.#capture.add(this.clock.now() * 1000, Buffer.concat([RADIOTAP, withCrc(mpdu)]));
  }

  #overhear(transmission: Transmission): void {
    const { mpdu, hasArrived, isAggregated } = transmission;
    const header = new MacHeader(mpdu);
    this.#record(mpdu);
    if (header.type === FrameType.blockAckRequest) {
      if (hasArrived) this.#answerRequest(header, mpdu.subarray(header.length));
    } else if (isAggregated) this.#aggregate(header, transmission);
    else if (hasArrived && !header.isGroupAddressed) {
      if (header.isQos && header.carriesMsdu)
        mark(this.#recordOf(header, header.tid), header.sequence);
      this.#sendAck(header);
    }
  }

  /** Frames that follow each other without a pause are one A-MPDU. */
  #aggregate(header: MacHeader, transmission: Transmission): void {
    const record = this.#recordOf(header, header.tid);
    if (transmission.hasArrived) mark(record, header.sequence);
    if (record.timer) this.clock.clearTimeout(record.timer);
    const answer = (): void => {
      const frames = record.aggregate.splice(0);
      if (!frames.some(({ hasArrived }) => hasArrived)) return;
      if (frames.length === 1) this.#sendAck(header);
      else this.#sendBlockAck(header, header.tid, record);
    };
    if (record.aggregate.push(transmission) >= LONGEST_AGGREGATE) answer();
    else record.timer = this.clock.setTimeout(answer, 1.25 * AIRTIME_MS);
  }

  #answerRequest(header: MacHeader, body: Buffer): void {
    for (const { tid, start } of parseBlockAckRequest(body)) {
      const record = this.#recordOf(header, tid, start);
      moveTo(record, start);
      this.#sendBlockAck(header, tid, record);
    }
  }

  #sendAck({ transmitter }: MacHeader): void {
    this.#record(buildHeader({ type: FrameType.ack, addresses: [transmitter] }));
  }

  #sendBlockAck(
    { transmitter, receiver }: MacHeader,
    tid: number,
    { start, received }: RecipientRecord,
  ): void {
    const header = buildHeader({ type: FrameType.blockAck, addresses: [transmitter, receiver] });
    this.#record(Buffer.concat([header, buildBlockAck({ tid, start }, received)]));
  }

  #recordOf(
    { transmitter, receiver, sequence }: MacHeader,
    tid: number,
    start = sequence,
  ): RecipientRecord {
    const key = `${transmitter}>${receiver}:${tid}`;
    const record = this.#records.get(key) ?? { start, received: [], aggregate: [] };
    this.#records.set(key, record);
    return record;
  }
}

function mark(record: RecipientRecord, sequence: number): void {
  if (isBehind(record.start, sequence)) return;
  if (sequenceDistance(record.start, sequence) >= BITMAP_SIZE) {
    moveTo(record, sequenceAfter(sequence, 1 - BITMAP_SIZE));
  }
  record.received.push(sequence);
}

function moveTo(record: RecipientRecord, start: number): void {
  if (isBehind(record.start, start)) return;
  record.start = start;
  record.received = record.received.filter((sequence) => !isBehind(start, sequence));
}
