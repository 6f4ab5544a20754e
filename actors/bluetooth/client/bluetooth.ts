import type { Observable } from 'rxjs';

import type { SourceCommand } from '../../../machines/bluetooth/a2dp/events.js';
import type { GapCall } from '../../../machines/bluetooth/gap/events.js';
import { BluetoothFailure } from '../../../machines/bluetooth/outcome.js';
import { callStack } from '../../../machines/bluetooth/stack-port.js';
import type { Address } from '../../../protocols/bluetooth/address.js';
import type { Bridge } from '../../bridge.js';
import type { Config } from '../../config.js';
import type { BridgeEvent } from '../../events.js';
import type { EventOfType } from '../../kernel/event-bus.js';
import type { BluetoothStack } from '../pipeline/stack.js';
import { bluetoothSubsystem } from '../subsystem.js';
import { BluetoothCalls } from './calls.js';
import { HidDeviceCalls, HidHostCalls } from './hid.js';
import { L2capCalls, SppCalls } from './streams.js';
import type { ProfilesPort } from '../pipeline/profiles/profiles-port.js';
import { profilesSubsystem } from '../profiles/subsystem.js';

/** What a car does unasked, such as calling phones and opening for pairing, a library must not. */
const CAR_ACTORS = ['pairingWindow', 'phones', 'nowPlaying', 'speaker', 'headphones'];

/** Adds the machines of GAP, A2DP, AVRCP, SPP, L2CAP and HID to a bridge that has their ports. */
export function addStackMachines(bridge: Bridge, config: Config): void {
  const whole = bluetoothSubsystem(config);
  bridge.add({ ...whole, actors: whole.actors.filter(({ id }) => !CAR_ACTORS.includes(id)) });
  bridge.add(profilesSubsystem(config));
}

export interface BluetoothParts {
  stack: BluetoothStack;
  port: ProfilesPort;
  /** Frees whatever outlives the bridge's ports. */
  release?: () => Promise<void>;
}

/** A Bluetooth stack as promises and streams. A call that fails rejects with a `BluetoothFailure`. */
export class Bluetooth {
  readonly spp: SppCalls;
  readonly l2cap: L2capCalls;
  readonly hidDevice: HidDeviceCalls;
  readonly hidHost: HidHostCalls;
  /** The sound of A2DP. */
  readonly audio: Pick<BluetoothStack, 'audioInput' | 'audioOutput'>;

  readonly #calls: BluetoothCalls;
  readonly #release: BluetoothParts['release'];

  constructor(
    /** Its machines, and the bus on which they take every other call. */
    readonly bridge: Bridge,
    { stack, port, release }: BluetoothParts,
  ) {
    const calls = (this.#calls = new BluetoothCalls(bridge));
    this.spp = new SppCalls(calls, port.streams);
    this.l2cap = new L2capCalls(calls, port.streams);
    this.hidDevice = new HidDeviceCalls(calls);
    this.hidHost = new HidHostCalls(calls);
    this.audio = stack;
    this.#release = release;
  }

  /** Calls the listener with each such event. Returns the function that ends that. */
  on<Type extends BridgeEvent['type']>(
    type: Type,
    listener: (event: EventOfType<BridgeEvent, Type>) => void,
  ): () => void;
  /** With no listener: those events as an RxJS stream. */
  on<Type extends BridgeEvent['type']>(type: Type): Observable<EventOfType<BridgeEvent, Type>>;
  on<Type extends BridgeEvent['type']>(
    type: Type,
    listener?: (event: EventOfType<BridgeEvent, Type>) => void,
  ): Observable<EventOfType<BridgeEvent, Type>> | (() => void) {
    return listener ? this.bridge.on(type, listener) : this.bridge.bus.stream(type);
  }

  /** Resolves when the call is done. What it has read comes before that, as an event. */
  call(call: GapCall | SourceCommand): Promise<void> {
    return this.#calls.call(call);
  }

  /** While it is true, any device can find this one and pair with it. */
  async setPairable(open: boolean): Promise<void> {
    this.bridge.send({ type: 'pairing.window', open });
    this.bridge.send(callStack({ type: 'gap.setPairable', pairable: open }));
    await this.call({
      type: 'gap.setScanMode',
      connectable: true,
      discoverable: open ? 'general' : 'no',
    });
  }

  /** Pairs with a device that a search has found. */
  async pair(device: Address): Promise<void> {
    const address = device.toUpperCase();
    await this.#calls.ask({ type: 'bluetooth.pair', address }, (event) => {
      if (event.type !== 'pairing.finished' || event.address !== address) return undefined;
      if (event.error)
        throw new BluetoothFailure(event.error, `Cannot pair with ${address}: ${event.error}`);
      return true;
    });
  }

  /** Stops the machines, and closes every connection and server. */
  async close(): Promise<void> {
    this.#calls.close();
    await this.bridge.stop();
    await this.#release?.();
  }
}
