import type { ReceivedFrame } from '../../actors/wifi/pipeline/received-frame.js';
import { BROADCAST, formatAddress } from '../../protocols/wifi/address.js';
import { ElementId, findElement, parseSecurity } from '../../protocols/wifi/elements.js';
import { FrameType } from '../../protocols/wifi/mac-header.js';
import { elementsOf, MAX_SSID_BYTES, ssidOf } from '../../protocols/wifi/management.js';
import { probeRequest } from './management-bodies.js';
import type { Radio } from './radio.js';
import type { Network } from './station-events.js';

/** Nothing acknowledges a probe, so it is sent several times. */
const PROBES = 3;

/** One active scan: its probes, and the networks that answer. */
export class Scan {
  readonly #networks = new Map<string, Network>();

  /** Without a name it looks for every network. */
  constructor(readonly ssid?: string) {}

  probe({ transmit }: Radio): void {
    if (Buffer.byteLength(this.ssid ?? '') > MAX_SSID_BYTES) return;
    for (let count = 0; count < PROBES; count++) {
      transmit.management(FrameType.probeRequest, BROADCAST, probeRequest(this.ssid ?? ''));
    }
  }

  hear({ header, body, arrival }: ReceivedFrame): void {
    const elements = elementsOf(header.type, body);
    const ssid = ssidOf(elements);
    if (ssid === undefined || ssid !== (this.ssid ?? ssid)) return;
    const bssid = formatAddress(header.transmitter);
    const channel = findElement(elements, ElementId.channel)?.[0] ?? 0;
    const security = parseSecurity(elements) ? 'wpa2' : 'open';
    this.#networks.set(bssid, { ssid, bssid, rssi: arrival.rssi, channel, security });
  }

  /** The strongest first. */
  results(): Network[] {
    return [...this.#networks.values()].sort((one, other) => other.rssi - one.rssi);
  }
}
