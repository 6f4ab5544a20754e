import { UsageError } from '../../../protocols/kernel/failure.js';
import { Secret } from '../../../protocols/kernel/secret.js';
import type { Mode, NetInfo, StatusItem } from '../../../protocols/module/calls.js';
import { SHORTEST_HOTSPOT_PASSWORD } from '../../../protocols/module/limits.js';
import { lastReport } from '../../../protocols/module/reports.js';
import { type AccessPoint, parseScanTable } from '../../../protocols/module/scan-table.js';
import {
  parseModeStatus,
  parseNetInfo,
  parseStatus,
  parseStatusItem,
  type StationInfo,
  type WlanStatus,
} from '../../../protocols/module/status-lines.js';
import type { LinkCalls } from './link.js';

/** The password and channel of the module's own network. */
export interface HotspotOptions {
  /** Without one, anyone may join. */
  password?: string;
  channel?: number;
}

/** The station and the hotspot. */
export class WlanCalls {
  readonly #link: LinkCalls;

  constructor(link: LinkCalls) {
    this.#link = link;
  }

  scan(ssid?: string): Promise<AccessPoint[]> {
    return this.#link.ask({ name: 'WIFISCAN', ssid }, ({ lines }) => parseScanTable(lines));
  }

  /** Resolves once the station has an address. After a failure it keeps trying, if it may reconnect. */
  async connect(ssid: string, password?: string): Promise<NetInfo> {
    const secret = password ? new Secret(password) : undefined;
    const { lines } = await this.#link.call({ name: 'STASTART', ssid, password: secret });
    return lastReport(lines, 'module.addressed')?.net ?? this.getNetInfo();
  }

  async disconnect(): Promise<void> {
    await this.#link.call({ name: 'STASTOP' });
  }

  setAutoReconnect(enabled: boolean): void {
    this.#link.bridge.send({ type: 'module.autoReconnect', enabled });
  }

  async startHotspot(ssid: string, { password, channel }: HotspotOptions = {}): Promise<void> {
    if (password !== undefined && Buffer.byteLength(password) < SHORTEST_HOTSPOT_PASSWORD) {
      throw new UsageError(
        `With a password under ${SHORTEST_HOTSPOT_PASSWORD} characters the module would offer an open hotspot; choose a longer one`,
      );
    }
    const secret = password === undefined ? undefined : new Secret(password);
    await this.#link.call({ name: 'SAPSTART', ssid, password: secret, channel });
  }

  async stopHotspot(): Promise<void> {
    await this.#link.call({ name: 'SAPSTOP' });
  }

  /** Whether the hotspot moves to the station's channel. Only before the station starts. */
  async setChannelSwitch(enabled: boolean): Promise<void> {
    await this.#link.call({ name: 'CLOSECSA', closed: !enabled });
  }

  getStatus(): Promise<WlanStatus> {
    return this.#link.ask({ name: 'WIFISTATUS' }, ({ lines }) => parseStatus(lines));
  }

  /** Undefined while the station is on no network. */
  async getStationInfo(): Promise<StationInfo | undefined> {
    return (await this.getStatus()).station;
  }

  isUp(mode: Mode): Promise<boolean> {
    return this.#link.ask({ name: 'WIFISTATUS', mode }, ({ lines }) => parseModeStatus(lines));
  }

  getStatusItem(mode: Mode, item: Exclude<StatusItem, 'IP'>): Promise<string> {
    return this.#link.ask({ name: 'WIFISTATUS', mode, item }, ({ lines }) =>
      parseStatusItem(lines),
    );
  }

  async getRssi(): Promise<number> {
    return Number(await this.getStatusItem('STA', 'RSSI'));
  }

  getNetInfo(mode: Mode = 'STA'): Promise<NetInfo> {
    const call = { name: 'WIFISTATUS', mode, item: 'IP' } as const;
    return this.#link.ask(call, ({ lines }) => parseNetInfo(lines));
  }

  /** A fixed address for the station, or none for DHCP. Simulation only. */
  async setNetInfo(fixed?: NetInfo): Promise<void> {
    await this.#link.call({ name: 'setNetInfo', fixed });
  }

  /** Simulation only. */
  async setMultimedia(enabled: boolean): Promise<void> {
    await this.#link.call({ name: 'setMultimedia', enabled });
  }
}
