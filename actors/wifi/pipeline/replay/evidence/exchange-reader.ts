import {
  isGroup,
  type MacAddress,
  readAddress,
  withoutGroupBit,
} from '../../../../../protocols/wifi/address.js';
import {
  ALL_TIDS,
  BlockAckReader,
  isMuBar,
  NO_AID,
  parseBlockAckRequest,
  parseTriggerRequests,
} from '../../../../../protocols/wifi/block-ack-control.js';
import {
  DEFAULT_WINDOW,
  MAX_AGREEMENT_TID,
  MAX_WINDOW,
  parseBlockAckAction,
} from '../../../../../protocols/wifi/block-ack-frames.js';
import type { AirFrame } from '../../../../../protocols/wifi/capture/frame-extractor.js';
import { CRC_LENGTH } from '../../../../../protocols/wifi/crc.js';
import {
  Flag,
  FrameType,
  headerLengthAt,
  Offset,
  Qos,
  qosOffset,
  SHORTEST_HEADER,
} from '../../../../../protocols/wifi/mac-header.js';
import {
  ASSOCIATION_ID_BITS,
  Category,
  FieldOffset,
  fixedLength,
  isAssociationResponse,
  Status,
} from '../../../../../protocols/wifi/management.js';
import { AssociationIds } from './association-ids.js';
import type { PendingFrame } from './pending-frame.js';
import { ScoreboardTable, type SenderLink } from './scoreboard-table.js';
import type { Scoreboard, Stream } from './scoreboard.js';
import type { Moment } from './sighting.js';

/** From a frame's time stamp to its Ack's: links that aggregate are fast, others may run at 1 Mbit/s. */
const ACK_DELAY_MS = { aggregated: 1, other: 15 };
const PAUSE_MS = 250;
/** QoS data that carries an MSDU, with or without the obsolete CF bits. */
const QOS_DATA_MASK = 0xcf;

export interface ExchangeListener {
  /** A scoreboard has learnt of higher numbers. */
  advanced(scoreboard: Scoreboard): void;
  /** A request moves a window, in a way that the receive path cannot see for itself. */
  moved(stream: Stream, type: 'requested' | 'advanced', start: number, at: Moment): void;
}

export function endOfBody({ end, fcs }: AirFrame): number {
  return fcs === 'none' || fcs === 'cut' ? end : end - CRC_LENGTH;
}

/** Matches the data frames of a capture with their answers. It needs only headers, and no key. */
export class ExchangeReader {
  readonly table = new ScoreboardTable();
  readonly #aids = new AssociationIds();
  readonly #bitmap = new BlockAckReader();
  /** The frame before, which an Ack would answer. */
  readonly #previous = {
    transmitter: -1,
    time: 0,
    scoreboard: undefined as Scoreboard | undefined,
    index: 0,
  };

  constructor(
    private readonly infers: boolean,
    private readonly listener: ExchangeListener,
  ) {}

  read(pending: PendingFrame): void {
    const { frame, arrival } = pending;
    const { bytes, start } = frame;
    const type = bytes[start] ?? 0;
    const body = start + headerLengthAt(bytes, start);
    const isWhole = frame.fcs !== 'bad' && body <= endOfBody(frame);
    const receiver = readAddress(bytes, start + Offset.address1);
    if (isWhole && type === FrameType.ack) this.#readAck(receiver, arrival);
    const previous = this.#previous;
    previous.transmitter = -1;
    previous.scoreboard = undefined;
    if (!isWhole || body - start === SHORTEST_HEADER) return;

    // In a control frame the transmitter's group bit signals bandwidth.
    const transmitter = withoutGroupBit(readAddress(bytes, start + Offset.address2));
    previous.transmitter = transmitter;
    previous.time = arrival.time;
    if ((type & QOS_DATA_MASK) === FrameType.qosData)
      this.#readData(pending, transmitter, receiver);
    else if (type === FrameType.blockAck) {
      const bitmap = this.#bitmap.open(bytes, body, endOfBody(frame));
      while (bitmap.next()) this.#readAnswer(transmitter, receiver, arrival);
    } else this.#readOther(pending, body, transmitter, receiver);
  }

  #readData(pending: PendingFrame, transmitter: MacAddress, receiver: MacAddress): void {
    const { view, start } = pending.frame;
    const flags = view.getUint8(start + Offset.flags);
    const control = view.getUint16(start + Offset.sequence, true);
    const qos = view.getUint8(start + qosOffset(flags));
    const isFragment = (control & 0x0f) !== 0 || (flags & Flag.moreFragments) !== 0;
    if (isFragment || (qos & Qos.ackPolicy) === Qos.noAck || isGroup(receiver)) return;

    const sequence = control >> 4;
    const tid = qos & Qos.tid;
    const isRetry = (flags & Flag.retry) !== 0;
    let scoreboard = this.table.link(transmitter, receiver)?.scoreboards[tid];
    if (scoreboard) {
      const isAfterPause = pending.arrival.time - scoreboard.lastFrameAt > PAUSE_MS;
      pending.isRestart = scoreboard.isRestartedBy(
        scoreboard.indexOf(sequence),
        isRetry,
        isAfterPause,
      );
    }
    if (!scoreboard || pending.isRestart) {
      scoreboard = this.table.open(transmitter, receiver, tid, { sequence, isCertain: false });
    }
    const sender = this.table.link(transmitter, receiver)?.sender;
    if (!scoreboard || !sender) return;

    pending.scoreboard = scoreboard;
    scoreboard.noteFrame(pending, scoreboard.indexOf(sequence), isRetry);
    const skipped = pending.index - pending.gapStart;
    if (skipped > 0) {
      const spareAcks = sender.spareAcks - scoreboard.spareAcksAtLastFrame;
      if (spareAcks >= skipped) scoreboard.noteGapAcknowledged(pending);
    }
    scoreboard.spareAcksAtLastFrame = sender.spareAcks;
    sender.latest = this.#previous.scoreboard = scoreboard;
    this.#previous.index = pending.index;
    this.listener.advanced(scoreboard);
  }

  /** An Ack names only the device that it is for, and so belongs to the frame just before. */
  #readAck(addressee: MacAddress, at: Moment): void {
    const { transmitter, time, scoreboard, index } = this.#previous;
    const longest = scoreboard?.isAggregated ? ACK_DELAY_MS.aggregated : ACK_DELAY_MS.other;
    if (transmitter === addressee && at.time - time <= longest) scoreboard?.noteAck(index, at);
    else if (this.infers) {
      const sender = this.table.sender(addressee);
      if (sender && !sender.latest?.noteSpareAck(at)) sender.spareAcks++;
    }
  }

  /** One record of a BlockAck from `recipient`. */
  #readAnswer(recipient: MacAddress, addressee: MacAddress, at: Moment): void {
    const bitmap = this.#bitmap;
    const { aid, tid } = bitmap;
    const originator = aid === NO_AID ? addressee : this.#originatorOf(recipient, addressee);
    if (originator === undefined || isGroup(originator)) return;
    const link = this.table.link(originator, recipient);
    if (!bitmap.hasBitmap) {
      const answered = tid === ALL_TIDS ? link?.scoreboards : [link?.scoreboards[tid]];
      for (const each of answered ?? []) each?.noteAllAcknowledged(at);
      return;
    }
    let scoreboard = link?.scoreboards[tid];
    const end = scoreboard ? scoreboard.indexOf(bitmap.start) + bitmap.size : 0;
    if (!scoreboard || scoreboard.top - end > MAX_WINDOW) {
      // Only the newest of its frames is known to have been sent while the sniffer listened.
      let newest = bitmap.size - 1;
      while (newest > 0 && !bitmap.isSet(newest)) newest--;
      const start = { sequence: bitmap.start + newest, isCertain: false };
      scoreboard = this.table.open(originator, recipient, tid, start);
    }
    const answered = link ?? this.table.link(originator, recipient);
    if (!scoreboard || !answered) return;
    answered.hasBlockAcks = true;
    scoreboard.noteBlockAck(bitmap, at);
    this.listener.advanced(scoreboard);
  }

  /** The station that a record of a Multi-STA BlockAck is for. */
  #originatorOf(accessPoint: MacAddress, addressee: MacAddress): MacAddress | undefined {
    const bitmap = this.#bitmap;
    return this.#stationOf(accessPoint, addressee, bitmap.aid, ({ receiver, scoreboards }) => {
      const scoreboard = receiver === accessPoint ? scoreboards[bitmap.tid] : undefined;
      return scoreboard !== undefined && bitmap.covers(scoreboard.next - 1);
    });
  }

  /** Where the association was not captured, the one link whose numbers fit shows who is meant. */
  #stationOf(
    accessPoint: MacAddress,
    addressee: MacAddress,
    aid: number,
    fits: (link: SenderLink) => boolean,
  ): MacAddress | undefined {
    if (!isGroup(addressee)) {
      this.#aids.learn(accessPoint, aid, addressee);
      return addressee;
    }
    const known = this.#aids.get(accessPoint, aid);
    if (known !== undefined || !this.infers) return known;
    const taken = this.#aids.stationsOf(accessPoint);
    const candidates = this.table.recent
      .filter(fits)
      .map(({ transmitter, receiver }) => (transmitter === accessPoint ? receiver : transmitter))
      .filter((station) => !taken.includes(station));
    return candidates.length === 1 ? candidates[0] : undefined;
  }

  #readOther(
    { frame, arrival }: PendingFrame,
    bodyStart: number,
    transmitter: MacAddress,
    receiver: MacAddress,
  ): void {
    const { bytes, start } = frame;
    const type = bytes[start] ?? 0;
    const first = bytes[bodyStart] ?? 0;
    const isRelevant =
      type === FrameType.blockAckRequest ||
      (type === FrameType.trigger && isMuBar(first)) ||
      (type === FrameType.action && first === Category.blockAck) ||
      isAssociationResponse(type);
    if (!isRelevant || (bytes[start + Offset.flags] ?? 0) & Flag.protected) return;
    const body = bytes.subarray(bodyStart, endOfBody(frame));
    if (type === FrameType.trigger) this.#readTrigger(body, transmitter, receiver, arrival);
    else if (isGroup(receiver)) return;
    else if (type === FrameType.action) this.#readAction(body, transmitter, receiver);
    else if (isAssociationResponse(type)) this.#readAssociation(body, transmitter, receiver);
    else {
      for (const { tid, start } of parseBlockAckRequest(body)) {
        this.#readRequest({ transmitter, receiver, tid }, start, arrival);
      }
    }
  }

  #readTrigger(body: Buffer, accessPoint: MacAddress, addressee: MacAddress, at: Moment): void {
    for (const { aid, tid, start } of parseTriggerRequests(body)) {
      const station = this.#stationOf(
        accessPoint,
        addressee,
        aid,
        ({ transmitter, scoreboards }) => {
          const scoreboard = transmitter === accessPoint ? scoreboards[tid] : undefined;
          const behind = scoreboard ? scoreboard.next - scoreboard.indexOf(start) : -1;
          return behind >= 0 && behind <= DEFAULT_WINDOW;
        },
      );
      if (station === undefined) continue;
      const stream = { transmitter: accessPoint, receiver: station, tid };
      this.#readRequest(stream, start, at);
      this.listener.moved(stream, 'requested', start, at);
    }
  }

  #readRequest(stream: Stream, start: number, at: Moment): void {
    const scoreboard = this.table.link(stream.transmitter, stream.receiver)?.scoreboards[
      stream.tid
    ];
    if (scoreboard?.noteRequest(start)) this.listener.moved(stream, 'advanced', start, at);
  }

  #readAction(body: Buffer, transmitter: MacAddress, receiver: MacAddress): void {
    const action = parseBlockAckAction(body);
    if (action?.action === 'request') {
      // A repeated request must not cost what is known of the frames since the first.
      const running = this.table.link(transmitter, receiver)?.scoreboards[action.tid];
      if (running?.agreedToken === action.token) return;
      const start = { sequence: action.start, isCertain: true };
      const scoreboard = this.table.open(transmitter, receiver, action.tid, start);
      if (scoreboard) scoreboard.agreedToken = action.token;
    } else if (action?.action === 'delete') {
      if (action.fromOriginator) this.table.close(transmitter, receiver, action.tid);
      else this.table.close(receiver, transmitter, action.tid);
    }
  }

  #readAssociation(body: Buffer, accessPoint: MacAddress, station: MacAddress): void {
    if (body.length < fixedLength(FrameType.associationResponse)) return;
    if (body.readUInt16LE(FieldOffset.associationStatus) !== Status.success) return;
    const aid = body.readUInt16LE(FieldOffset.associationId) & ~ASSOCIATION_ID_BITS;
    this.#aids.learn(accessPoint, aid, station);
    for (let tid = 0; tid <= MAX_AGREEMENT_TID; tid++) {
      this.table.close(accessPoint, station, tid);
      this.table.close(station, accessPoint, tid);
    }
  }
}
