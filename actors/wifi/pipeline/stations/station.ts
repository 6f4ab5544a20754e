import {
  type PortChange,
  type PortState,
  type PowerRelease,
  type StationEvent,
  wifiStationMachine,
} from '../../../../machines/wifi/station.js';
import { formatAddress, type MacAddress } from '../../../../protocols/wifi/address.js';
import { parseCapabilities, usesUapsd } from '../../../../protocols/wifi/capabilities.js';
import type { Element, Security } from '../../../../protocols/wifi/elements.js';
import { Flag, type MacHeader } from '../../../../protocols/wifi/mac-header.js';
import { parseEapolKey } from '../../../../protocols/wifi/security/eapol-key.js';
import { keyIdOf } from '../../../../protocols/wifi/security/frame-cipher.js';
import type { Role, TemporalKey } from '../../../../protocols/wifi/security/temporal-key.js';
import type { Spawned } from '../../../kernel/spawner.js';
import { Recipient } from '../block-ack/recipient.js';
import { type Direction, Handshake, type HandshakeLink } from '../keys/handshake.js';
import { StationKeys } from '../keys/station-keys.js';
import type { LinkJournal } from '../link-journal.js';
import type { KnownNetwork } from '../network-directory.js';
import type { ReceivedFrame } from '../received-frame.js';
import type { ReceiverContext } from '../receiver-context.js';
import { Departure, type Informed } from './departure.js';
import { DuplicateFilter } from './duplicate-filter.js';
import { JoinFilter } from './join-filter.js';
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
  readonly joins = new JoinFilter();
  readonly sequences = new SequenceCounters();
  /** By TID. */
  readonly agreements: (Recipient | undefined)[] = [];
  keys = new StationKeys();
  capabilities = parseCapabilities([]);
  /** What the association request, or else the handshake, chose. */
  security: Security | undefined;
  usesFourAddresses = false;
  /** The number of the frame with which its latest attempt to join began. */
  firstFrameOfJoin: number | undefined;

  readonly #actor: Spawned<typeof wifiStationMachine>;
  #handshake: Handshake | undefined;
  #departure: Departure | undefined;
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
    this.#actor = context.actors.spawn(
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

  get isAssociating(): boolean {
    return this.#actor.getSnapshot().matches({ port: { closed: 'associating' } });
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

  get #hasLeft(): boolean {
    return this.#actor.getSnapshot().matches({ port: { closed: 'left' } });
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
    this.joins.awaitsResponse = false;
    this.send({ type: 'station.associated', secured: this.usesHandshake });
  }

  /** Opens a direct link to another station, or leaves it as it is if it has this key already. */
  linkDirectly(key: TemporalKey | undefined): void {
    if (this.port === 'open' && (!key || this.keys.has(key))) return;
    const { journal } = this;
    this.#endSession('the direct link was set up again');
    journal.keys.isDirect = true;
    this.send({ type: 'station.associated', secured: false });
    if (!key) return;
    this.keys.installPairwise(key, false);
    journal.keys.outcome = 'found';
    journal.note('keys', `TDLS key, ${key.cipher}`);
  }

  /** A data frame came through the closed port. It opens if the capture may have missed the association. */
  noteTraffic(): void {
    if (this.isUndecided || this.#departure?.showsRejoin(this.context.actors.clock.now())) {
      this.inferOpen();
    }
  }

  inferOpen(): void {
    this.send({ type: this.#hasLeft ? 'station.returned' : 'station.trafficHeard' });
  }

  leave(cause: string, informed: Informed = 'self'): void {
    this.#departure = new Departure(this.context.actors.clock.now(), informed);
    this.joins.awaitsResponse = true;
    if (this.#hasLeft) return;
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
    if (!message) return;
    this.joins.awaitsResponse = false;
    this.#handshakeOf().observe(message, direction);
  }

  /** A reassociation frame of a fast transition, which the request began and the response completes. */
  observeRoam(elements: readonly Element[], peerRole: Role, isResponse: boolean): void {
    const { security } = this;
    if (!security) return;
    if (isResponse) this.#handshakeOf().completeRoam(elements, security, peerRole);
    else this.#handshakeOf().expectRoam(elements, security, peerRole);
  }

  /** A protected frame came. If it opened with a key that the user gave, it gets the link's copy. */
  noteProtected(frame: ReceivedFrame): void {
    this.#hasProtectedFrames = true;
    if (frame.key?.isTrial) frame.key = this.#adopt(frame.key, frame);
    const { key } = frame;
    if (!key) return;
    if (this.keys.isPending(key)) this.#handshake?.noteUseOfPendingKey(keyIdOf(frame));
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
    this.#actor.stop();
  }

  #handshakeOf(): Handshake {
    return (this.#handshake ??= new Handshake(this.context, this));
  }

  #adopt(trial: TemporalKey, frame: ReceivedFrame): TemporalKey {
    const { isGroupAddressed, direction } = frame.header;
    const sender = direction === Flag.toDs ? 'supplicant' : 'authenticator';
    const copy = trial.copy({ id: keyIdOf(frame), sender });
    const key = this.keys.adopt(copy, isGroupAddressed);
    if (key !== copy) return key;
    const kind = isGroupAddressed ? 'group' : 'pairwise';
    this.journal.note('keys', `${kind} key ${key.id}, ${key.cipher}, as given`);
    this.journal.keys.usesGivenKey = true;
    if (this.context.settings.infers && !isGroupAddressed) this.authorise(true);
    return key;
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
    // The event may have come from outside, past `leave`.
    if (output.type === 'port.changed' && output.state === 'closed')
      this.#endSession('the station left');
    if (output.type === 'power.release') this.#countPower();
    else this.journal.note('port', `${output.state}: ${output.cause}`, output.inferred);
    this.context.host.indicate({ ...output, peer: this.address });
  }
}
