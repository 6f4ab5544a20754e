import { Subject, tap } from 'rxjs';

import type { ActorSystem } from '../../actors/kernel/actor-system.js';
import type { Spawner } from '../../actors/kernel/spawner.js';
import { Keyring } from '../../actors/wifi/pipeline/keys/keyring.js';
import { LinkJournals } from '../../actors/wifi/pipeline/link-journal.js';
import { NetworkDirectory } from '../../actors/wifi/pipeline/network-directory.js';
import { receiveFeed } from '../../actors/wifi/pipeline/receive-feed.js';
import type { Delivery, ReceivedFrame } from '../../actors/wifi/pipeline/received-frame.js';
import {
  DEFAULT_SETTINGS,
  type Indication,
  type Surroundings,
} from '../../actors/wifi/pipeline/receiver-context.js';
import { Tally } from '../../actors/wifi/pipeline/tally.js';
import { TransmitPath } from '../../actors/wifi/pipeline/transmit/transmit-path.js';
import { Receiver } from '../../actors/wifi/pipeline/upper-mac/receiver.js';
import { notice } from '../../machines/kernel/events.js';
import { messageOf } from '../../protocols/kernel/failure.js';
import type { MacAddress } from '../../protocols/wifi/address.js';
import { airFrameOf } from '../../protocols/wifi/capture/frame-extractor.js';
import { type EthernetPacket, Ethertype } from '../../protocols/wifi/msdu.js';
import type { Air, Antenna } from './air.js';
import { buildIp, type IpPacket } from './internet/ip.js';
import { Lmac } from './lmac/lmac.js';

export const MAX_SIMULATED_STATIONS = 16;
const NETWORK_CONTROL_PRIORITY = 7;

export interface RadioOptions extends Omit<Antenna, 'hear'> {
  name: string;
  address: MacAddress;
  world: ActorSystem;
  air: Air;
  watchWindow?: Surroundings['watchWindow'];
  /** A monitor interface beside its own: given every frame that it hears, as it was sent. */
  monitor?: ((mpdu: Buffer, status: number) => void) | undefined;
}

/** The software above a radio. */
export interface RadioUser {
  indicate(indication: Indication): void;
  receive(packet: EthernetPacket, frame: ReceivedFrame): void;
  /** Something threw. The radio has stopped, and its user must make a new one. */
  fail(): void;
}

/** A whole simulated chip on the air: lower MAC, receive path, network device and transmit path. */
export class Radio {
  readonly actors: Spawner;
  readonly receiver: Receiver;
  readonly transmit: TransmitPath;
  readonly lmac: Lmac;
  readonly keyring = new Keyring();
  readonly tally = new Tally();
  readonly #leaveAir: () => void;
  #isRunning = true;

  constructor(
    private readonly options: RadioOptions,
    user: RadioUser,
  ) {
    const { name, address, channel, rssi, world, air, watchWindow, monitor } = options;
    const { keyring, tally } = this;
    const fail = (error: unknown): void => {
      if (!this.#isRunning) return;
      this.stop();
      world.send(notice('error', `The radio "${name}" failed, and restarts: ${messageOf(error)}`));
      user.fail();
    };
    const actors = (this.actors = world.spawner(name, fail));
    const deliveries = new Subject<Delivery>();
    const settings = {
      ...DEFAULT_SETTINGS,
      infers: false,
      maxStations: MAX_SIMULATED_STATIONS,
      monitors: monitor !== undefined,
    };
    const journals = new LinkJournals();
    const receiver = (this.receiver = new Receiver(
      { settings, actors, keyring, journals, watchWindow, networks: new NetworkDirectory() },
      {
        name,
        address,
        adapter: {
          enable: () => true,
          reset: () => true,
          disable: () => undefined,
          transmit: (packet, _port, priority) => {
            this.transmit.packet(packet, priority);
            return true;
          },
        },
        host: {
          deliver: (packet, frame) => deliveries.next({ packet, frame }),
          settle: (_frame, fate) => tally.count(fate),
          indicate: (indication) => {
            if (indication.type === 'monitor')
              monitor?.(Buffer.from(indication.frame.mpdu), indication.status);
            this.transmit.follow(indication);
            user.indicate(indication);
          },
        },
      },
    ));
    this.lmac = new Lmac({
      name,
      address: monitor ? undefined : address,
      actors,
      discard: (_arrival, reason) => tally.count(reason),
    });
    receiveFeed(this.lmac.batches, {
      prepare: ({ arrival }) => (journals.frame = arrival.number),
      keysFor: (frame) => receiver.keysFor(frame),
      receive: (frame) => receiver.receive(frame),
      deliveries,
    })
      .pipe(
        tap(({ packet, frame }) => {
          tally.delivered++;
          user.receive(packet, frame);
        }),
      )
      .subscribe({ error: fail });
    const antenna: Antenna = { channel, rssi, hear: this.#hear.bind(this) };
    this.#leaveAir = air.attach(antenna);
    this.transmit = new TransmitPath(receiver, (mpdu, isAggregated) =>
      air.send(antenna, mpdu, isAggregated),
    );
    receiver.device.command('device.open');
  }

  sendIp(destination: MacAddress, packet: IpPacket): void {
    const payload = buildIp(packet);
    this.receiver.device.transmit({
      destination,
      source: this.options.address,
      type: Ethertype.ipv4,
      payload,
    });
  }

  /** Past the network device, whose carrier is off until the port is open. */
  sendEapol(destination: MacAddress, payload: Buffer): void {
    const packet = { destination, source: this.options.address, type: Ethertype.eapol, payload };
    this.transmit.packet(packet, NETWORK_CONTROL_PRIORITY);
  }

  stop(): void {
    this.#isRunning = false;
    this.#leaveAir();
    this.actors.stopAll();
  }

  #hear(bytes: Buffer, rssi: number): void {
    const time = this.actors.clock.now();
    const arrival = { number: ++this.tally.frames, time, stamp: time * 1000, rssi, reception: 0 };
    this.lmac.receive(airFrameOf(bytes, 'good'), arrival);
  }
}
