import { SdpClient } from '../../../actors/bluetooth/pipeline/profiles/sdp-client.js';
import type {
  HidChannel,
  HidMessage,
  Malformed,
} from '../../../protocols/bluetooth/profiles/hid-messages.js';
import { type HidKey, keyOf } from '../../../protocols/bluetooth/profiles/keys.js';
import {
  type HidInfo,
  readHidInfo,
  SERVICE_CLASS,
} from '../../../protocols/bluetooth/profiles/records.js';
import {
  keysDown,
  parseDescriptor,
} from '../../../protocols/bluetooth/profiles/report-descriptor.js';
import { HidPeer } from './hid-peer.js';

const MAX_REMEMBERED_REPORTS = 256;

/** A phone or a tablet, as the host of the car's HID device. */
export class SimulatedKeyHost extends HidPeer {
  /** The latest input reports, oldest first. */
  readonly reports: Uint8Array[] = [];

  readonly #asking: ((answer: HidMessage | Malformed) => void)[] = [];

  /** Reads the car's service record. */
  async describeCar(): Promise<HidInfo | undefined> {
    const { sockets, clock, car } = this.place;
    const search = new SdpClient(sockets, clock).search(
      car,
      [SERVICE_CLASS.hid],
      new AbortController().signal,
    );
    const [[record] = []] = await search;
    return record && readHidInfo(record);
  }

  /** The keys that are down in each report, by the descriptor that the car publishes. */
  async keys(): Promise<(HidKey | undefined)[][]> {
    const fields = parseDescriptor((await this.describeCar())?.descriptor ?? new Uint8Array());
    return this.reports.map((report) => keysDown(fields, report).map(keyOf));
  }

  /** Resolves with the car's answer. */
  ask(request: HidMessage): Promise<HidMessage | Malformed> {
    return new Promise((resolve) => {
      this.send('control', request);
      this.#asking.push(resolve);
    });
  }

  protected reset(): void {
    this.#asking.length = 0;
  }

  protected hear(channel: HidChannel, message: HidMessage | Malformed): void {
    if (channel === 'control') return this.#asking.shift()?.(message);
    if (message.kind !== 'data') return;
    if (this.reports.push(message.data) > MAX_REMEMBERED_REPORTS) this.reports.shift();
  }
}
