import { Subject } from 'rxjs';

import type { ActorSystem } from '../../../actors/kernel/actor-system.js';
import type { TimerHandle } from '../../../actors/kernel/clock.js';
import type { Profile } from '../../../machines/bluetooth/connection/events.js';
import type { Adapter, Role, SniffTiming } from '../../../machines/bluetooth/gap/events.js';
import { BluetoothFailure } from '../../../machines/bluetooth/outcome.js';
import type { StackCall, StackEvent } from '../../../machines/bluetooth/stack-port.js';
import type { Address } from '../../../protocols/bluetooth/address.js';
import type { Player } from '../../../protocols/bluetooth/avrcp.js';
import { encodeClassOfDevice, kindOfDevice } from '../../../protocols/bluetooth/class-of-device.js';
import type { AacConfiguration, SbcConfiguration } from '../../../protocols/bluetooth/codec.js';
import type { Eir } from '../../../protocols/bluetooth/eir.js';
import type { PcmFormat } from '../../../protocols/bluetooth/pcm.js';
import type { Identity } from '../identities.js';
import type { CarMessage, Inquiry, PeerMessage } from '../piconet.js';

/** The time that a message takes to reach a device. */
export const AIR_TIME_MS = 20;
export const SLOT_MS = 0.625;

/** Returned by a call that has its outcome only once the device has answered. */
export const LATER = Symbol('later');

export interface Link {
  identity: Identity;
  profiles: Set<Profile>;
  role: Role;
  /** Set while the link is in sniff mode. */
  sniff?: SniffTiming;
  /** Nothing passes, but the link has not timed out yet. */
  outOfReach?: boolean;
  /** Called at each message in either direction. */
  onTraffic?: () => void;
  codec?: SbcConfiguration | AacConfiguration;
  streaming: boolean;
  delay: number;
  /** Of the sound that is written for headphones. */
  format?: PcmFormat;
  player?: Player;
  /** The calls that wait for the device's response. */
  streamCall?: StackCall;
  controlCalls: (StackCall | undefined)[];
}

export type KnownDevice = Pick<Identity, 'address' | 'name' | 'classOfDevice' | 'uuids'>;

/** The car's simulated adapter: its settings, what it knows of devices, and its way to them. */
export class Radio {
  readonly events = new Subject<StackEvent>();
  readonly links = new Map<Address, Link>();
  readonly known = new Map<Address, KnownDevice>();
  readonly bonds = new Set<Address>();
  readonly settings = {
    eir: {} as Eir,
    badChannels: [] as number[],
    pageTimeoutSlots: 0x2000,
    pageScanSlots: 0x0200,
  };
  /** False plays a stack that is not running. */
  present = true;
  adapter: Adapter = {
    address: '02:00:00:00:00:00',
    name: '',
    classOfDevice: encodeClassOfDevice({ major: 'audioVideo', minor: 8, services: ['audio'] }),
    powered: false,
    connectable: false,
    discoverable: 'no',
  };

  constructor(private readonly world: ActorSystem) {}

  emit(event: StackEvent): void {
    this.events.next(event);
  }

  after(delay: number, work: () => void): TimerHandle {
    return this.world.clock.setTimeout(work, delay);
  }

  cancel(timer: TimerHandle | undefined): void {
    this.world.clock.clearTimeout(timer);
  }

  send(message: CarMessage | Inquiry): void {
    if ('address' in message) this.links.get(message.address)?.onTraffic?.();
    this.after(AIR_TIME_MS, () => {
      if (!('address' in message && this.links.get(message.address)?.outOfReach))
        this.world.send(message);
    });
  }

  /** Only a page, and what answers a page or an inquiry, can arrive without a link. */
  hear<Type extends PeerMessage['type']>(
    type: Type,
    listener: (message: PeerMessage & { type: Type }) => void,
  ): void {
    const needsLink = !['peer.page', 'peer.linked', 'peer.inquiryResponse'].includes(type);
    this.world.bus.stream(type).subscribe((event) => {
      const message = event as PeerMessage & { type: Type };
      const link = this.links.get(message.address);
      if (!this.present || (needsLink && !link)) return;
      if (link?.outOfReach && type !== 'peer.unlinked') return;
      link?.onTraffic?.();
      listener(message);
    });
  }

  linkTo(address: Address, profile: Profile = 'link'): Link {
    const link = this.links.get(address);
    if (link?.profiles.has(profile)) return link;
    throw new BluetoothFailure('not-connected', `${address} has no ${profile} connection`);
  }

  device(address: Address): KnownDevice {
    const device = this.known.get(address);
    if (device) return device;
    throw new BluetoothFailure('not-found', `${address} is not known; search for it first`);
  }

  change(changes: Partial<Adapter>): void {
    this.adapter = { ...this.adapter, ...changes };
    this.reportAdapter();
  }

  reportAdapter(): void {
    const absence = { problem: 'The simulated Bluetooth stack is not running' };
    this.emit({ type: 'stack.adapter', ...(this.present ? { adapter: this.adapter } : absence) });
  }

  reportDevices(): void {
    const devices = [...this.known.values()].map(({ address, name, classOfDevice, uuids }) => ({
      address,
      name,
      kind: kindOfDevice(classOfDevice, uuids),
      paired: this.bonds.has(address),
      connected: this.links.has(address),
    }));
    devices.sort((first, second) => Number(second.paired) - Number(first.paired));
    this.emit({ type: 'bluetooth.devices', devices: this.present ? devices : [] });
  }
}
