import { UsageError } from '../../../protocols/kernel/failure.js';
import type { KeepAlive } from '../../../protocols/module/calls.js';
import {
  type MacAddresses,
  type ModuleVersion,
  parseMacAddresses,
  parseVersion,
} from '../../../protocols/module/identity-lines.js';
import { MAX_OTA_PACKET_BYTES } from '../../../protocols/module/limits.js';
import type { LinkCalls } from './link.js';

/** The module itself. From `openBle` on, these work in simulation only. */
export class SystemCalls {
  readonly #link: LinkCalls;

  constructor(link: LinkCalls) {
    this.#link = link;
  }

  /** Resolves when the module answers again. */
  async reset(): Promise<void> {
    await this.#link.call({ name: 'RST' });
  }

  getVersion(): Promise<ModuleVersion> {
    return this.#link.ask({ name: 'VERSION' }, ({ lines }) => parseVersion(lines));
  }

  getMac(): Promise<MacAddresses> {
    return this.#link.ask({ name: 'WLMAC' }, ({ lines }) => parseMacAddresses(lines));
  }

  async setMac(mac: string): Promise<void> {
    await this.#link.call({ name: 'WLMAC', mac });
  }

  async openBle(): Promise<void> {
    await this.#link.call({ name: 'setBle', enabled: true });
  }

  async closeBle(): Promise<void> {
    await this.#link.call({ name: 'setBle', enabled: false });
  }

  /** Other calls still work: the module is woken for them, and put back to sleep. */
  async enterSleep(): Promise<void> {
    await this.#link.call({ name: 'enterSleep' });
  }

  async exitSleep(): Promise<void> {
    await this.#link.call({ name: 'exitSleep' });
  }

  /** A peer that the station pings at an interval, or none. */
  async setKeepAlive(keepAlive?: KeepAlive): Promise<void> {
    await this.#link.call({ name: 'setKeepAlive', keepAlive });
  }

  async setTime(time: Date): Promise<void> {
    if (Number.isNaN(time.getTime())) throw new UsageError('The time is not a valid date');
    await this.#link.call({ name: 'setTime', epochMs: time.getTime() });
  }

  getTime(): Promise<Date> {
    return this.#link.ask({ name: 'getTime' }, ({ value }) =>
      typeof value === 'number' ? new Date(value) : undefined,
    );
  }

  /** Resolves with the controller's answer. */
  sendCustom(data: Uint8Array): Promise<Uint8Array> {
    return this.#link.ask({ name: 'sendCustom', data }, ({ value }) =>
      typeof value === 'object' ? value : undefined,
    );
  }

  async startOta(size: number): Promise<void> {
    await this.#link.call({ name: 'startOta', size });
  }

  async sendOtaPacket(offset: number, data: Uint8Array): Promise<void> {
    await this.#link.call({ name: 'sendOtaPacket', offset, data });
  }

  /** Says whether the image was complete. If so, the module is restarted into it. */
  stopOta(): Promise<boolean> {
    return this.#link.ask({ name: 'stopOta' }, ({ value }) => value === true);
  }

  /** The three calls above, for a whole image. Resolves with the version that then runs. */
  async updateFirmware(image: Uint8Array): Promise<ModuleVersion> {
    await this.startOta(image.length);
    for (let offset = 0; offset < image.length; offset += MAX_OTA_PACKET_BYTES) {
      await this.sendOtaPacket(offset, image.subarray(offset, offset + MAX_OTA_PACKET_BYTES));
    }
    await this.#link.ask({ name: 'stopOta' }, ({ value }) => (value === true ? value : undefined));
    return this.getVersion();
  }
}
