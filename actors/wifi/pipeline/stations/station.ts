import type { Actor } from 'xstate';

import {
  type PortChange,
  type PortState,
  type PowerRelease,
  type StationEvent,
  wifiStationMachine,
} from '../../../../machines/wifi/station.js';
import { formatAddress, type MacAddress } from '../../../../protocols/wifi/address.js';
import { parseCapabilities, usesUapsd } from '../../../../protocols/wifi/capabilities.js';
import type { Security } from '../../../../protocols/wifi/elements.js';
import { Flag, type MacHeader } from '../../../../protocols/wifi/mac-header.js';
import { parseEapolKey } from '../../../../protocols/wifi/security/eapol-key.js';
import type { TemporalKey } from '../../../../protocols/wifi/security/temporal-key.js';
import { Recipient } from '../block-ack/recipient.js';
import { type Direction, Handshake, type HandshakeLink } from '../keys/handshake.js';
import { StationKeys } from '../keys/station-keys.js';
import type { LinkJournal } from '../link-journal.js';
import type { KnownNetwork } from '../network-directory.js';
import type { ReceivedFrame } from '../received-frame.js';
import type { ReceiverContext } from '../receiver-context.js';
import { DuplicateFilter } from './duplicate-filter.js';
import { SequenceCounters } from './sequence-counters.js';

/** The part of the receive path that comes after a station's reorder windows. */
export interface Downstream {
  process(station: Station, frame: ReceivedFrame): void;
  /** The frame is held, and will be processed later. */
  preview(station: Station, frame: ReceivedFrame): void;
  /** Its association has ended, or begins again. */
  forget(station: Station): void;
}

/** What a receiver keeps for one peer. */
export class Station implements HandshakeLink {
  readonly address: MacAddress;
  readonly duplicates = new DuplicateFilter();
  readonly sequences = new SequenceCounters();
  /** By TID. */
  readonly agreements: (Recipient | undefined)[] = [];
  keys = new StationKeys();
  capabilities = parseCapabilities([]);
  /** What the association request, or else the handshake, chose. */
  security: Security | undefined;
  usesFourAddresses = false;

  readonly #actor: Actor<typeof wifiStationMachine>;
  #handshake: Handshake | undefined;
  #hasProtectedFrames = false;
  #hasIntegrityKey = false;

  constructor(
    private readonly context: ReceiverContext,
    private readonly downstream: Downstream,
    readonly index: number,
    readonly journal: LinkJournal,
  ) {
    this.address = journal.transmitter;
    const peer = formatAddress(this.address);
    this.#actor = context.actors.start(
      `station:${context.name}:${peer}`,
      wifiStationMachine,
      { peer },
      (output) => this.#report(output),
    );
  }

  get port(): PortState {
    const { port } = this.#actor.getSnapshot().value;
    return typeof port === 'string' ? port : 'closed';
  }

  /** Closed, but not known to be. */
  get isUndecided(): boolean {
    return this.#actor.getSnapshot().hasTag('undecided');
  }

  get isDozing(): boolean {
    return this.#actor.getSnapshot().value.power !== 'awake';
  }

  get ssid(): string | undefined {
    return this.#network?.ssid;
  }

  /** Whether data must be protected. */
  get isSecured(): boolean {
    if (this.#hasProtectedFrames || this.security || this.keys.hasAny) return true;
    const network = this.#network;
    const isWep = network?.isPrivate === true && this.context.keyring.wepKeys.length > 0;
    return network?.security !== undefined || isWep;
  }

  /** Whether a handshake makes its keys, so that a static WEP key must not stand in. */
  get usesHandshake(): boolean {
    return (this.security ?? this.#network?.security) !== undefined;
  }

  get protectsManagement(): boolean {
    const wish = this.security?.managementProtection ?? 'off';
    if (wish === 'off' || !this.keys.hasPairwise) return false;
    const offer = this.#network?.security?.managementProtection ?? 'off';
    return wish === 'required' || offer !== 'off' || this.#hasIntegrityKey;
  }

  get #network(): KnownNetwork | undefined {
    const { networks, address } = this.context;
    return networks.get(this.address) ?? networks.get(address);
  }

  send(event: StationEvent): void {
    this.#actor.send(event);
  }

  associate(): void {
    this.#endSession('associated again');
    this.send({ type: 'station.associated', secured: this.usesHandshake });
  }

  leave(cause: string): void {
    if (this.#actor.getSnapshot().matches({ port: { closed: 'left' } })) return;
    this.#endSession('the station left');
    this.security = undefined;
    this.send({ type: 'station.left', cause });
  }

  authorise(inferred: boolean): void {
    if (this.port === 'controlled') this.send({ type: 'station.authorised', inferred });
  }

  negotiated(security: Security, hasIntegrityKey: boolean): void {
    this.security = security;
    this.#hasIntegrityKey ||= hasIntegrityKey;
  }

  observeEapol(payload: Buffer, direction: Direction): void {
    const message = parseEapolKey(payload);
    if (message)
      (this.#handshake ??= new Handshake(this.context, this)).observe(message, direction);
  }

  /** A protected frame came, and opened with this key if one is given. */
  noteProtected(key: TemporalKey | undefined, keyId: number): void {
    this.#hasProtectedFrames = true;
    if (!key) return;
    if (this.keys.isPending(key)) this.#handshake?.noteUseOfPendingKey(keyId);
    this.keys.noteUse(key);
    if (key.isWep && this.context.settings.infers) this.authorise(true);
  }

  /** Follows the Power Management bit of a frame to its access point. */
  notePower(header: MacHeader): void {
    const dozes = header.has(Flag.powerSave);
    const wasDozing = this.isDozing;
    if ((!dozes && !wasDozing) || header.has(Flag.moreFragments)) return;
    if (dozes !== wasDozing) {
      if (!this.#actor.getSnapshot().hasTag('monitorsPower')) return;
      this.send({ type: dozes ? 'power.dozed' : 'power.woke' });
      this.#countPower();
    } else if (header.isQos && usesUapsd(this.capabilities, header.tid)) {
      this.send({ type: 'power.triggered' });
    }
  }

  agreement(tid: number): Recipient {
    return (this.agreements[tid] ??= new Recipient(this.context, this.journal, tid, (frame) =>
      this.downstream.process(this, frame),
    ));
  }

  stop(): void {
    this.#endSession('the station was removed');
    this.context.actors.stop(this.#actor);
  }

  /** Held frames go up first, while the port and the keys that they came under are still there. */
  #endSession(cause: string): void {
    for (const agreement of this.agreements.splice(0)) {
      agreement?.end(cause);
      agreement?.stop();
    }
    this.downstream.forget(this);
    this.duplicates.forgetTids();
    this.#handshake?.stop();
    this.#handshake = undefined;
    this.keys = new StationKeys();
    this.usesFourAddresses = this.#hasProtectedFrames = this.#hasIntegrityKey = false;
  }

  #countPower(): void {
    this.journal.power = this.#actor.getSnapshot().context.power;
  }

  #report(output: PortChange | PowerRelease): void {
    if (output.type === 'power.release') this.#countPower();
    else this.journal.note('port', `${output.state}: ${output.cause}`, output.inferred);
    this.context.host.indicate({ ...output, peer: this.address });
  }
}
