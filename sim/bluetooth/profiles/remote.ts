import {
  encodeProtocol,
  type HandshakeResult,
  type HidChannel,
  type HidMessage,
  type HidProtocol,
  type Malformed,
} from '../../../protocols/bluetooth/profiles/hid-messages.js';
import {
  BOOT_KEYBOARD_DESCRIPTOR,
  BOOT_KEYBOARD_ID,
  type HidKey,
  isMediaKey,
  keyboardReport,
  MEDIA_KEYS_DESCRIPTOR,
  MEDIA_KEYS_ID,
  mediaKeyReport,
} from '../../../protocols/bluetooth/profiles/keys.js';
import { hidRecord } from '../../../protocols/bluetooth/profiles/records.js';
import { HidPeer } from './hid-peer.js';

export const REMOTE_DESCRIPTOR = Uint8Array.of(
  ...BOOT_KEYBOARD_DESCRIPTOR,
  ...MEDIA_KEYS_DESCRIPTOR,
);

const handshake = (result: HandshakeResult): HidMessage => ({ kind: 'handshake', result });

/** A remote control with media keys, a few keys of a keyboard, and that keyboard's lamps. */
export class SimulatedRemote extends HidPeer {
  protocol: HidProtocol = 'report';
  lamps = 0;
  /** Makes it meet every request with this handshake, or with nothing. */
  fault: HandshakeResult | 'silence' | undefined;

  override async switchOn(): Promise<this> {
    const record = hidRecord({
      name: 'Simulated remote',
      subclass: 'keyboard',
      descriptor: REMOTE_DESCRIPTOR,
    });
    this.held.push(await this.place.sockets.publish(record));
    return super.switchOn();
  }

  /** Wakes and calls the car first, if need be. The boot protocol has no media keys. */
  async tap(key: HidKey): Promise<void> {
    if (!this.isConnected) await this.connect();
    if (isMediaKey(key) && this.protocol === 'boot') return;
    const reports = isMediaKey(key)
      ? [mediaKeyReport(key), mediaKeyReport()]
      : [keyboardReport(key), keyboardReport()];
    for (const data of reports) this.send('interrupt', { kind: 'data', reportType: 'input', data });
  }

  protected reset(): void {
    this.protocol = 'report';
  }

  protected hear(channel: HidChannel, message: HidMessage | Malformed): void {
    if (message.kind === 'data') this.#setLamps(message.data);
    if (channel === 'interrupt' || message.kind === 'control' || this.fault === 'silence') return;
    this.send('control', this.fault ? handshake(this.fault) : this.#answer(message));
  }

  #answer(request: HidMessage | Malformed): HidMessage {
    switch (request.kind) {
      case 'getProtocol':
        return {
          kind: 'data',
          reportType: 'other',
          data: Uint8Array.of(encodeProtocol(this.protocol)),
        };
      case 'setProtocol':
        this.protocol = request.protocol;
        return handshake('successful');
      case 'getReport': {
        const { reportType, reportId, maxBytes } = request;
        const reports: Record<string, Uint8Array> = {
          [`input ${BOOT_KEYBOARD_ID}`]: keyboardReport(),
          [`input ${MEDIA_KEYS_ID}`]: mediaKeyReport(),
          [`output ${BOOT_KEYBOARD_ID}`]: Uint8Array.of(BOOT_KEYBOARD_ID, this.lamps),
        };
        const data = reports[`${reportType} ${reportId ?? 0}`];
        return data
          ? { kind: 'data', reportType, data: data.slice(0, maxBytes) }
          : handshake('invalidReportId');
      }
      case 'setReport':
        return handshake(
          request.reportType === 'output' ? this.#setLamps(request.data) : 'unsupportedRequest',
        );
      default:
        return handshake('unsupportedRequest');
    }
  }

  #setLamps([id, lamps]: Uint8Array): HandshakeResult {
    if (id !== BOOT_KEYBOARD_ID) return 'invalidReportId';
    if (lamps === undefined) return 'invalidParameter';
    this.lamps = lamps;
    return 'successful';
  }
}
