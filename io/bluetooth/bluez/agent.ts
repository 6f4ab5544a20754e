import type { IoCapability, PairingRequest } from '../../../machines/bluetooth/gap/events.js';
import type { BluetoothError } from '../../../machines/bluetooth/outcome.js';
import type { StackEvent } from '../../../machines/bluetooth/stack-port.js';
import type { Address } from '../../../protocols/bluetooth/address.js';
import type { Secret } from '../../../protocols/kernel/secret.js';
import { type Method, type MethodCall, NamedError } from '../dbus/bus-connection.js';
import { isBonded } from './properties.js';
import { BLUEZ_PROFILES, RemoteDevice } from './remote-device.js';
import type { BluezSystem } from './system.js';

const PATH = '/org/dashbridge/agent';
const MANAGER = { service: 'org.bluez', path: '/org/bluez', interface: 'org.bluez.AgentManager1' };

interface Answer {
  accept: boolean;
  code?: Secret;
}

interface Pairing {
  /** A device that pairs anew stays `Paired` throughout, so only its profiles show the success. */
  wasBonded: boolean;
  /** Set while BlueZ waits for the machine's answer. */
  reply?: (answer: Answer) => void;
}

const rejection = (): Error => new NamedError('org.bluez.Error.Rejected', 'Not wanted here');

/** Hands BlueZ's pairing questions to the pairing machine, and lets only paired devices connect. */
export class Agent {
  capability: IoCapability = 'displayYesNo';
  readonly #pairings = new Map<Address, Pairing>();
  #leading: Address | undefined;

  constructor(
    private readonly system: BluezSystem,
    private readonly emit: (event: StackEvent) => void,
  ) {}

  /** For each start of bluetoothd, and after a change of capability. It makes the adapter pairable. */
  async register(): Promise<void> {
    const { bus } = this.system;
    const agent = { signature: 'o', body: [PATH] };
    const capability = this.capability.replace(/^./, (first) => first.toUpperCase());
    bus.serve(PATH, 'org.bluez.Agent1', this.#methods());
    await bus.call(MANAGER, 'UnregisterAgent', agent).catch(() => undefined);
    await bus.call(MANAGER, 'RegisterAgent', { signature: 'os', body: [PATH, capability] });
    await bus.call(MANAGER, 'RequestDefaultAgent', agent);
  }

  answer(address: Address, answer: Answer): void {
    const pairing = this.#pairings.get(address);
    pairing?.reply?.(answer);
    if (pairing) pairing.reply = undefined;
    if (!answer.accept) this.#pairings.delete(address);
  }

  /** A pairing that the car begins ends with its call, and not by what the objects show. */
  async lead(address: Address, pair: () => Promise<void>): Promise<void> {
    this.#leading = address;
    try {
      await pair();
      this.#end(address);
    } finally {
      this.answer(address, { accept: false });
      if (this.#leading === address) this.#leading = undefined;
    }
  }

  /** BlueZ never says how a pairing that the other side began has ended, but its objects show it. */
  review(): void {
    for (const [address, { wasBonded }] of this.#pairings) {
      if (address === this.#leading) continue;
      const device = RemoteDevice.find(this.system, address);
      const isInUse = BLUEZ_PROFILES.some((profile) => profile !== 'link' && device?.isUp(profile));
      if (device && isBonded(device.object.properties) && (!wasBonded || isInUse))
        this.#end(address);
      else if (!device?.isUp('link')) this.#end(address, 'authentication-failed');
    }
  }

  #end(address: Address, error?: BluetoothError): void {
    this.answer(address, { accept: false });
    this.emit({ type: 'stack.paired', address, error });
  }

  #methods(): Record<string, Method> {
    const digits = ({ args }: MethodCall): string => String(args[1]).padStart(6, '0');
    const show = (call: MethodCall, passkey: string): void => {
      this.#ask(call, { kind: 'show', passkey }).catch(() => undefined);
    };
    return {
      RequestConfirmation: {
        handle: (call) => this.#ask(call, { kind: 'confirm', passkey: digits(call) }),
      },
      RequestAuthorization: { handle: (call) => this.#ask(call, { kind: 'confirm' }) },
      RequestPinCode: { returns: 's', handle: (call) => this.#ask(call, { kind: 'pin' }) },
      RequestPasskey: {
        returns: 'u',
        handle: async (call) => Number(await this.#ask(call, { kind: 'passkey' })),
      },
      DisplayPasskey: { handle: (call) => show(call, digits(call)) },
      DisplayPinCode: { handle: (call) => show(call, String(call.args[1])) },
      AuthorizeService: {
        handle: (call) => {
          if (!isBonded(this.#deviceOf(call).object.properties)) throw rejection();
        },
      },
      Cancel: {
        handle: () => {
          for (const [address, { reply }] of this.#pairings)
            if (reply) this.#end(address, 'cancelled');
        },
      },
      Release: { handle: () => undefined },
    };
  }

  async #ask(call: MethodCall, question: Omit<PairingRequest, 'address'>): Promise<string> {
    const { address, object } = this.#deviceOf(call);
    const { accept, code } = await new Promise<Answer>((reply) => {
      this.#pairings.set(address, { wasBonded: isBonded(object.properties), reply });
      this.emit({ type: 'stack.asked', address, ...question });
    });
    if (!accept) throw rejection();
    return code?.reveal() ?? '';
  }

  /** The default agent is asked about every adapter, but answers only for its own. */
  #deviceOf({ args }: MethodCall): RemoteDevice {
    const device = RemoteDevice.all(this.system).find(({ object }) => object.path === args[0]);
    if (!device) throw rejection();
    return device;
  }
}
