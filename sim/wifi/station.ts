import { type Observable, Subject } from 'rxjs';

import type { Spawned } from '../../actors/kernel/spawner.js';
import type { ReceivedFrame } from '../../actors/wifi/pipeline/received-frame.js';
import type { Indication } from '../../actors/wifi/pipeline/receiver-context.js';
import type { PortState } from '../../machines/wifi/station.js';
import { UsageError } from '../../protocols/kernel/failure.js';
import type { Secret } from '../../protocols/kernel/secret.js';
import { BROADCAST, formatAddress, parseAddress } from '../../protocols/wifi/address.js';
import { ElementId, findElement } from '../../protocols/wifi/elements.js';
import { words } from '../../protocols/wifi/fields.js';
import { Flag, FrameType } from '../../protocols/wifi/mac-header.js';
import {
  elementsOf,
  FieldOffset,
  isAssociationResponse,
  isDisconnection,
  Reason,
} from '../../protocols/wifi/management.js';
import { type EthernetPacket, Ethertype } from '../../protocols/wifi/msdu.js';
import { NONCE_LENGTH } from '../../protocols/wifi/security/eapol-key.js';
import { buildDiscover, DhcpPort, parseAcknowledge } from './internet/dhcp.js';
import { STREAM_PORT } from './internet/gateway.js';
import * as ip from './internet/ip.js';
import { WPA2_PERSONAL } from './key-messages.js';
import {
  type ConnectionEvent,
  type ConnectionOutput,
  simConnectionMachine,
  type Step,
} from './machines/connection.js';
import {
  associationIdOf,
  associationRequest,
  authentication,
  hasFramesWaiting,
} from './management-bodies.js';
import { Radio, type RadioOptions } from './radio.js';
import { Scan } from './scan.js';
import type { Lease, Network, StationEvent } from './station-events.js';
import { Supplicant } from './supplicant.js';

/** One attempt to join, and the connection that comes of it. */
interface Attempt {
  search: Scan;
  supplicant: Supplicant;
  fixed: Lease | undefined;
  network?: Network | undefined;
  aid: number;
  lease?: Lease;
}

export interface ClientOptions {
  /** The WMM QoS Info that it associates with: U-APSD flags and the length of a service period. */
  qosInfo?: number | undefined;
}

/** A simulated station that scans, joins and pings through the real receive path. */
export class SimulatedStation {
  readonly address: string;
  /** Never emits during a call to this station. */
  readonly events: Observable<StationEvent>;
  readonly #events = new Subject<StationEvent>();
  #life: { radio: Radio; actor: Spawned<typeof simConnectionMachine> };
  #scan = new Scan();
  #attempt: Attempt | undefined;
  #savesPower = false;

  constructor(private readonly options: RadioOptions & ClientOptions) {
    this.address = formatAddress(options.address);
    this.events = this.#events.asObservable();
    this.#life = this.#start();
  }

  get radio(): Radio {
    return this.#life.radio;
  }

  get port(): PortState {
    return this.radio.receiver.stations.get(this.radio.transmit.bssid)?.port ?? 'closed';
  }

  scan(ssid?: string): void {
    this.#scan = new Scan(ssid);
    this.#send({ type: 'connection.scan' });
  }

  /** One attempt. With `fixed` it takes that address and asks for none. */
  join(ssid: string, passphrase?: Secret, fixed?: Lease): void {
    this.leave();
    const { radio } = this;
    try {
      radio.keyring.replace({ ssid, passphrase });
    } catch (error) {
      // A passphrase that no network can have fails as any wrong one does.
      if (!(error instanceof UsageError)) throw error;
      radio.keyring.replace({});
    }
    const supplicant = new Supplicant(radio, this.options.air.randomBytes(NONCE_LENGTH));
    this.#attempt = { search: new Scan(ssid), supplicant, fixed, aid: 0 };
    this.#send({ type: 'connection.join', ssid });
  }

  leave(): void {
    if (this.#attempt) this.#send({ type: 'connection.leave' });
  }

  ping(destination: string, sequence: number, size: number): void {
    const source = this.#attempt?.lease?.ip;
    if (!source) return;
    const segment = ip.buildEcho(ip.EchoType.request, sequence, Math.min(size, ip.LONGEST_PAYLOAD));
    this.radio.sendIp(this.radio.transmit.bssid, {
      source,
      destination,
      protocol: ip.Protocol.icmp,
      segment,
    });
  }

  /** Takes effect once it has an address. It then fetches its frames after each beacon. */
  setPowerSave(on: boolean): void {
    this.#savesPower = on;
    if (!this.#attempt?.lease) return;
    const { transmit } = this.radio;
    transmit.dozes = on;
    transmit.announce(transmit.bssid);
  }

  stop(): void {
    this.#attempt = undefined;
    this.radio.stop();
    this.#events.complete();
  }

  #start() {
    const radio = new Radio(this.options, {
      indicate: (indication) => this.#indicate(indication),
      receive: (packet, frame) => this.#receive(packet, frame),
      fail: () => {
        const wasScanning = this.#life.actor.getSnapshot().matches({ scanner: 'listening' });
        this.#life = this.#start();
        if (this.#attempt)
          this.#obey({ type: 'connection.ended', cause: 'beacon-lost', reasonCode: 0 });
        if (wasScanning) this.#send({ type: 'connection.scan' });
      },
    });
    radio.receiver.device.command('carrier.lost');
    const listener = (output: ConnectionOutput): void => this.#obey(output);
    return {
      radio,
      actor: radio.actors.spawn(this.options.name, simConnectionMachine, undefined, listener),
    };
  }

  #send(event: ConnectionEvent): void {
    this.#life.actor.send(event);
  }

  #tell(event: StationEvent): void {
    this.options.world.clock.setTimeout(() => this.#events.next(event), 0);
  }

  #obey(output: ConnectionOutput): void {
    if (output.type === 'connection.step') return this.#take(output.step);
    const { transmit, receiver } = this.radio;
    if (this.port !== 'closed') {
      transmit.management(FrameType.deauthentication, transmit.bssid, words(Reason.leaving));
    }
    receiver.device.command('carrier.lost');
    transmit.bssid = BROADCAST;
    transmit.dozes = false;
    this.#attempt = undefined;
    this.#tell({ type: 'station.left', cause: output.cause, reasonCode: output.reasonCode });
  }

  #take(step: Step): void {
    const { radio } = this;
    const { transmit } = radio;
    const attempt = this.#attempt;
    if (step === 'probe') this.#scan.probe(radio);
    if (step === 'reportScan')
      this.#tell({ type: 'station.scanned', networks: this.#scan.results() });
    if (step === 'search') attempt?.search.probe(radio);
    if (step === 'choose' && attempt) [attempt.network] = attempt.search.results();
    if (!attempt?.network) return;

    const { network, aid, fixed } = attempt;
    if (step === 'choose') {
      transmit.bssid = parseAddress(network.bssid);
      this.#send({ type: 'connection.found' });
    } else if (step === 'authenticate') {
      transmit.management(FrameType.authentication, transmit.bssid, authentication(1));
    } else if (step === 'associate') {
      const security = network.security === 'wpa2' ? WPA2_PERSONAL : undefined;
      const request = associationRequest(network.ssid, security, this.options.qosInfo);
      transmit.management(FrameType.associationRequest, transmit.bssid, request);
    } else if (step === 'reportOpen') {
      radio.receiver.device.command('carrier.found');
      this.#tell({ type: 'station.connected', network, aid });
    } else if (step === 'requestAddress') {
      if (fixed) return this.#takeLease(fixed);
      const segment = ip.buildUdp(
        DhcpPort.client,
        DhcpPort.server,
        buildDiscover(this.options.address),
      );
      radio.sendIp(BROADCAST, {
        source: ip.ANY_ADDRESS,
        destination: ip.ALL_HOSTS,
        protocol: ip.Protocol.udp,
        segment,
      });
    }
  }

  #takeLease(lease: Lease): void {
    if (!this.#attempt || this.#attempt.lease) return;
    this.#attempt.lease = lease;
    this.#send({ type: 'connection.addressed' });
    this.#tell({ type: 'station.addressed', ...lease });
    if (this.#savesPower) this.setPowerSave(true);
  }

  #indicate(indication: Indication): void {
    if (indication.type === 'management' && indication.route === 'scan') {
      this.#scan.hear(indication.frame);
      this.#attempt?.search.hear(indication.frame);
    }
    const attempt = this.#attempt;
    if (!attempt || indication.peer !== this.radio.transmit.bssid) return;
    if (indication.type === 'management') this.#manage(attempt, indication.frame);
    else if (indication.type === 'eapol')
      attempt.supplicant.receive(indication.payload, indication.peer);
    else if (indication.type === 'port.changed') {
      this.#tell({ type: 'station.port', state: indication.state });
      // On an open network it opens before the association id is read; `#manage` goes on from there.
      if (indication.state === 'open' && attempt.aid > 0) this.#send({ type: 'connection.opened' });
    }
  }

  #manage(attempt: Attempt, { header: { type }, body }: ReceivedFrame): void {
    if (type === FrameType.beacon) {
      this.#send({ type: 'connection.beacon' });
      const trafficMap = findElement(elementsOf(type, body), ElementId.trafficMap);
      if (hasFramesWaiting(trafficMap, attempt.aid)) this.#fetch();
    } else if (isDisconnection(type)) {
      this.#send({
        type: 'connection.deauthenticated',
        code: body.readUInt16LE(FieldOffset.reason),
      });
    } else if (type === FrameType.authentication) {
      const code = body.readUInt16LE(FieldOffset.authenticationStatus);
      this.#send(
        code ? { type: 'connection.refused', code } : { type: 'connection.authenticated' },
      );
    } else if (isAssociationResponse(type)) {
      const code = body.readUInt16LE(FieldOffset.associationStatus);
      if (code) return this.#send({ type: 'connection.refused', code });
      attempt.aid = associationIdOf(body.readUInt16LE(FieldOffset.associationId));
      this.#send({ type: this.port === 'open' ? 'connection.opened' : 'connection.associated' });
    }
  }

  /** Asks for postponed frames: with a trigger frame under U-APSD, else with a PS-Poll. */
  #fetch(): void {
    const { transmit } = this.radio;
    if (this.options.qosInfo) transmit.announce(transmit.bssid);
    else transmit.poll(this.#attempt?.aid ?? 0);
  }

  #receive({ type, payload }: EthernetPacket, { header }: ReceivedFrame): void {
    const isLastOfPeriod = !this.options.qosInfo || header.endsServicePeriod;
    if (header.has(Flag.moreData) && isLastOfPeriod) this.#fetch();
    const packet = type === Ethertype.ipv4 ? ip.parseIp(payload) : undefined;
    if (!packet) return;
    const echo = ip.parseEcho(packet, ip.EchoType.reply);
    const datagram = ip.parseUdp(packet, STREAM_PORT);
    const offer = ip.parseUdp(packet, DhcpPort.client);
    const lease = offer && parseAcknowledge(offer);
    if (lease) this.#takeLease(lease);
    if (datagram) this.#tell({ type: 'station.datagram', number: datagram.readUInt32BE(0) });
    if (!echo) return;
    const { source: from, ttl } = packet;
    this.#tell({ type: 'station.pong', from, sequence: echo.sequence, bytes: echo.size, ttl });
  }
}
