import { type Observable, Subject } from 'rxjs';

import type { Spawned } from '../../actors/kernel/spawner.js';
import { Keyring } from '../../actors/wifi/pipeline/keys/keyring.js';
import type { ReceivedFrame } from '../../actors/wifi/pipeline/received-frame.js';
import type { Indication } from '../../actors/wifi/pipeline/receiver-context.js';
import type { PortState } from '../../machines/wifi/station.js';
import type { Secret } from '../../protocols/kernel/secret.js';
import {
  BROADCAST,
  formatAddress,
  type MacAddress,
  parseAddress,
} from '../../protocols/wifi/address.js';
import { words } from '../../protocols/wifi/fields.js';
import { FrameType } from '../../protocols/wifi/mac-header.js';
import {
  elementsOf,
  isAssociationRequest,
  Reason,
  ssidOf,
  Status,
} from '../../protocols/wifi/management.js';
import { type EthernetPacket, Ethertype } from '../../protocols/wifi/msdu.js';
import { KEY_LENGTHS, TemporalKey } from '../../protocols/wifi/security/temporal-key.js';
import { Authenticator } from './authenticator.js';
import { Gateway } from './internet/gateway.js';
import { ALL_HOSTS, parseIp } from './internet/ip.js';
import { KeyMessages, WPA2_PERSONAL } from './key-messages.js';
import { simAccessPointMachine } from './machines/access-point.js';
import {
  type Advertised,
  advertisement,
  associationResponse,
  authentication,
} from './management-bodies.js';
import { Radio, type RadioOptions } from './radio.js';

const GROUP_KEY_ID = 1;

export interface NetworkOptions {
  ssid: string;
  /** Without one the network is open. */
  passphrase?: Secret | undefined;
  /** It then answers only probes that name it. */
  hidden?: boolean | undefined;
  gateway: string;
  dhcp: boolean;
}

export type AccessPointEvent =
  { type: 'ap.joined'; address: string; ip: string } | { type: 'ap.left'; address: string };

/** A simulated access point, open or WPA2, with a gateway behind it. */
export class AccessPoint {
  readonly address: string;
  readonly events: Observable<AccessPointEvent>;
  readonly #events = new Subject<AccessPointEvent>();
  readonly #network: Advertised;
  readonly #gateway: Gateway;
  readonly #authenticators = new Map<MacAddress, Authenticator>();
  readonly #joined = new Set<MacAddress>();
  #life: { radio: Radio; actor: Spawned<typeof simAccessPointMachine>; groupKey: Buffer };

  constructor(private readonly options: RadioOptions & NetworkOptions & { channel: number }) {
    const { ssid, channel, passphrase, gateway, dhcp } = options;
    // A name or passphrase that it must refuse is refused before a radio is on the air.
    new Keyring().replace({ ssid, passphrase });
    this.address = formatAddress(options.address);
    this.events = this.#events.asObservable();
    this.#network = { ssid, channel, security: passphrase && WPA2_PERSONAL };
    this.#gateway = new Gateway(gateway, dhcp);
    this.#life = this.#start();
  }

  get radio(): Radio {
    return this.#life.radio;
  }

  /** Those whose port is open. */
  stations(): string[] {
    return [...this.#joined].map(formatAddress);
  }

  disconnect(station: string, reasonCode: number): void {
    this.#deauthenticate(parseAddress(station), reasonCode);
  }

  /** Sends numbered datagrams to a station, or to all of them. */
  stream(count: number, station?: string): void {
    const destination = station === undefined ? BROADCAST : parseAddress(station);
    const index = this.radio.receiver.stations.get(destination)?.index;
    const ip = index === undefined ? ALL_HOSTS : this.#gateway.addressOf(index);
    for (let sent = 0; sent < count; sent++)
      this.radio.sendIp(destination, this.#gateway.nextDatagram(ip));
  }

  /** It vanishes, as in a power cut. */
  stop(): void {
    this.radio.stop();
    this.#joined.clear();
    this.#events.complete();
  }

  #start() {
    const { name, address, air, ssid, passphrase } = this.options;
    const radio = new Radio(this.options, {
      indicate: (indication) => this.#indicate(indication),
      receive: (packet, frame) => this.#answer(packet, frame),
      fail: () => {
        this.#authenticators.clear();
        this.#life = this.#start();
        for (const peer of this.#joined) this.#portChanged(peer, 'closed');
      },
    });
    radio.transmit.bssid = address;
    radio.receiver.device.setFilter({ promiscuous: true });
    const groupKey = air.randomBytes(KEY_LENGTHS['CCMP-128']);
    if (passphrase) {
      radio.keyring.replace({ ssid, passphrase });
      radio.receiver.stations.broadcast.key = new TemporalKey('CCMP-128', groupKey, {
        id: GROUP_KEY_ID,
      });
    }
    const actor = radio.actors.spawn(name, simAccessPointMachine, { ssid }, () => this.#beacon());
    return { radio, actor, groupKey };
  }

  #beacon(): void {
    const { receiver, transmit } = this.radio;
    const waiting = receiver.stations.all().filter(({ address }) => transmit.hasPostponed(address));
    const network = this.options.hidden ? { ...this.#network, ssid: '' } : this.#network;
    const body = advertisement(
      network,
      waiting.map(({ index }) => index + 1),
    );
    transmit.management(FrameType.beacon, BROADCAST, body);
    transmit.releaseGroupFrames();
  }

  #indicate(indication: Indication): void {
    const { peer } = indication;
    if (indication.type === 'management') this.#manage(indication.frame);
    else if (indication.type === 'port.changed') this.#portChanged(peer, indication.state);
    else if (indication.type === 'eapol')
      this.#authenticators.get(peer)?.receive(indication.payload);
    else if (indication.type === 'spurious') this.#deauthenticate(peer, Reason.notAssociated);
  }

  #manage({ header: { type, transmitter }, body }: ReceivedFrame): void {
    const { receiver, transmit } = this.radio;
    const station = receiver.stations.get(transmitter);
    const status = station ? Status.success : Status.tooManyStations;
    if (type === FrameType.probeRequest) {
      const wanted = ssidOf(elementsOf(type, body));
      if (wanted === undefined ? this.options.hidden : wanted !== this.#network.ssid) return;
      transmit.management(FrameType.probeResponse, transmitter, advertisement(this.#network));
    } else if (type === FrameType.authentication) {
      transmit.management(type, transmitter, authentication(2, status));
    } else if (isAssociationRequest(type)) {
      const agrees = Boolean(station?.security) === Boolean(this.#network.security);
      const response = associationResponse(
        status || (agrees ? 0 : Status.badElement),
        (station?.index ?? 0) + 1,
      );
      transmit.management(FrameType.associationResponse, transmitter, response);
    }
  }

  #portChanged(peer: MacAddress, state: PortState): void {
    const { radio, actor } = this.#life;
    if (state !== 'open') {
      this.#authenticators.get(peer)?.stop();
      this.#authenticators.delete(peer);
    }
    if (state === 'controlled') this.#beginHandshake(peer);
    const isOccupied = radio.receiver.stations.all().some(({ port }) => port !== 'closed');
    actor.send({ type: isOccupied ? 'ap.occupied' : 'ap.emptied' });
    if (this.#joined.delete(peer))
      this.#events.next({ type: 'ap.left', address: formatAddress(peer) });
    if (state !== 'open') return;
    this.#joined.add(peer);
    const ip = this.#gateway.addressOf(radio.receiver.stations.get(peer)?.index ?? 0);
    this.#events.next({ type: 'ap.joined', address: formatAddress(peer), ip });
  }

  #beginHandshake(peer: MacAddress): void {
    const { radio, groupKey } = this.#life;
    const [pmk] = radio.keyring.masterKeys();
    if (!pmk) return;
    const authenticator = new Authenticator({
      radio,
      peer,
      air: this.options.air,
      messages: new KeyMessages(WPA2_PERSONAL, pmk),
      handover: () => {
        const rsc = radio.receiver.stations.broadcast.key?.lastSent ?? 0;
        return { group: { material: groupKey, id: GROUP_KEY_ID, rsc } };
      },
      onGiveUp: () => this.#deauthenticate(peer, Reason.handshakeTimeout),
    });
    this.#authenticators.set(peer, authenticator);
  }

  #deauthenticate(peer: MacAddress, reason: number): void {
    this.radio.transmit.management(FrameType.deauthentication, peer, words(reason));
  }

  #answer({ source, type, payload }: EthernetPacket, { stationIndex = 0 }: ReceivedFrame): void {
    const packet = type === Ethertype.ipv4 ? parseIp(payload) : undefined;
    const answer = packet && this.#gateway.answer(packet, source, stationIndex);
    if (answer) this.radio.sendIp(source, answer);
  }
}
