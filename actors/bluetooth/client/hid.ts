import { connectionId } from '../../../machines/bluetooth/connection/events.js';
import { BluetoothFailure } from '../../../machines/bluetooth/outcome.js';
import type { Address } from '../../../protocols/bluetooth/address.js';
import type {
  HandshakeResult,
  HidProtocol,
  ReportType,
} from '../../../protocols/bluetooth/profiles/hid-messages.js';
import type { HidApp, HidInfo } from '../../../protocols/bluetooth/profiles/records.js';
import type { BluetoothCalls } from './calls.js';

/** The car as a keyboard, a mouse or a remote. What the host does arrives as `hidDevice.*` events. */
export class HidDeviceCalls {
  constructor(private readonly calls: BluetoothCalls) {}

  init(): Promise<void> {
    return this.calls.init('hidDevice');
  }

  deinit(): Promise<void> {
    return this.calls.deinit('hidDevice', ['hidDevice']);
  }

  /** Publishes the device, and takes calls from hosts. */
  async register(app: HidApp): Promise<void> {
    await this.calls.start('hidDevice', { profile: 'hidDevice', app });
  }

  async unregister(): Promise<void> {
    this.#requireApp();
    await this.calls.stop('hidDevice');
  }

  connect(host: Address): Promise<void> {
    const address = host.toUpperCase();
    return this.calls.connect(connectionId('hidDevice', address), {
      type: 'hidDevice.connect',
      address,
    });
  }

  /** The virtual cable stays. */
  async disconnect(): Promise<void> {
    this.#requireApp();
    const host = this.calls.bridge.latest('hidDevice.changed')?.host;
    if (!host) throw new BluetoothFailure('not-connected', 'No HID host is connected');
    await this.calls.disconnect('hidDevice', host);
  }

  /** An input report, beginning with its id if the descriptor has ids. */
  sendReport(data: Uint8Array): Promise<void> {
    return this.calls.call({ type: 'hidDevice.sendReport', data });
  }

  /** Answers a `hidDevice.request` with the report that was asked for, or with a handshake. */
  respond(response: Uint8Array | HandshakeResult): Promise<void> {
    return this.calls.call({ type: 'hidDevice.respond', response });
  }

  /** Disconnects, and both sides forget the pairing. */
  unplug(): Promise<void> {
    return this.calls.call({ type: 'hidDevice.unplug' });
  }

  #requireApp(): void {
    this.calls.require('hidDevice');
    if (!this.calls.bridge.actor('server:hidDevice')) {
      throw new BluetoothFailure('invalid-state', 'No HID application is registered');
    }
  }
}

const at = (address: Address): { address: Address } => ({ address: address.toUpperCase() });

/** The car as the host of keyboards and remotes. Their reports arrive as `hidHost.input` events. */
export class HidHostCalls {
  constructor(private readonly calls: BluetoothCalls) {}

  /** From then on, paired devices may connect by themselves. */
  async init(): Promise<void> {
    await this.calls.init('hidHost');
    try {
      await this.calls.start('hidHost', { profile: 'hidHost' });
    } catch (error) {
      await this.calls.deinit('hidHost', []);
      throw error;
    }
  }

  deinit(): Promise<void> {
    return this.calls.deinit('hidHost', ['hidHost']);
  }

  connect(address: Address): Promise<void> {
    return this.calls.connect(connectionId('hidHost', address.toUpperCase()));
  }

  async disconnect(address: Address): Promise<void> {
    this.calls.require('hidHost');
    await this.calls.disconnect('hidHost', address.toUpperCase());
  }

  /** Reads the device's service records. */
  describe(address: Address): Promise<HidInfo> {
    return this.calls.query({ type: 'hidHost.describe', ...at(address) }, (event) =>
      event.type === 'hidHost.described' ? event.info : undefined,
    );
  }

  /** Gives what `describe` would find, so that a connect needs no service search. */
  setInfo(address: Address, info: HidInfo): Promise<void> {
    return this.calls.call({ type: 'hidHost.setInfo', ...at(address), info });
  }

  getProtocol(address: Address): Promise<HidProtocol> {
    return this.calls.query({ type: 'hidHost.getProtocol', ...at(address) }, (event) =>
      event.type === 'hidHost.protocol' ? event.protocol : undefined,
    );
  }

  setProtocol(address: Address, protocol: HidProtocol): Promise<void> {
    return this.calls.call({ type: 'hidHost.setProtocol', ...at(address), protocol });
  }

  getReport(
    address: Address,
    reportType: ReportType,
    options: { reportId?: number; maxBytes?: number } = {},
  ): Promise<Uint8Array> {
    return this.calls.query(
      { type: 'hidHost.getReport', ...at(address), reportType, ...options },
      (event) => (event.type === 'hidHost.report' ? event.data : undefined),
    );
  }

  setReport(address: Address, reportType: ReportType, data: Uint8Array): Promise<void> {
    return this.calls.call({ type: 'hidHost.setReport', ...at(address), reportType, data });
  }

  /** An output report that the device does not confirm. */
  sendData(address: Address, data: Uint8Array): Promise<void> {
    return this.calls.call({ type: 'hidHost.sendData', ...at(address), data });
  }

  /** Disconnects, and both sides forget the pairing. */
  unplug(address: Address): Promise<void> {
    return this.calls.call({ type: 'hidHost.unplug', ...at(address) });
  }
}
