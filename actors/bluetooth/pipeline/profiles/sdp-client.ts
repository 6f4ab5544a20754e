import { BluetoothFailure } from '../../../../machines/bluetooth/outcome.js';
import type { Channel, Sockets } from '../../../../machines/bluetooth/profiles/sockets.js';
import type { Address } from '../../../../protocols/bluetooth/address.js';
import { offers } from '../../../../protocols/bluetooth/profiles/records.js';
import {
  decodeRecords,
  decodeResponse,
  encodeRequest,
  SDP_PSM,
  type ServiceRecord,
} from '../../../../protocols/bluetooth/profiles/sdp.js';
import type { Clock } from '../../../kernel/clock.js';

/** From the page to the last part of the answer. */
const SEARCH_TIMEOUT_MS = 30_000;
const MAX_ANSWER_BYTES = 65_536;
const MAX_ANSWER_PARTS = 2_048;

/** Reads other devices' service records. BlueZ keeps those that it reads to itself. */
export class SdpClient {
  constructor(
    private readonly sockets: Sockets,
    private readonly clock: Clock,
  ) {}

  /** The records of each of the service classes, in their order. */
  async search(
    address: Address,
    services: number[],
    signal: AbortSignal,
  ): Promise<ServiceRecord[][]> {
    const attempt = new AbortController();
    const giveUp = (): void => attempt.abort();
    const timer = this.clock.setTimeout(giveUp, SEARCH_TIMEOUT_MS);
    signal.addEventListener('abort', giveUp);
    let channel: Channel | undefined;
    attempt.signal.addEventListener('abort', () => void channel?.close());
    try {
      const endpoint = { protocol: 'l2cap', channel: SDP_PSM, secure: false } as const;
      channel = await this.sockets.connect(address, endpoint, attempt.signal);
      const found: ServiceRecord[][] = [];
      for (const service of services) found.push(await recordsOf(channel, service));
      return found;
    } catch (error) {
      if (signal.aborted || !attempt.signal.aborted) throw error;
      throw new BluetoothFailure('timeout', `${address} did not answer the service search`);
    } finally {
      this.clock.clearTimeout(timer);
      signal.removeEventListener('abort', giveUp);
      await channel?.close();
    }
  }
}

async function recordsOf(channel: Channel, service: number): Promise<ServiceRecord[]> {
  const parts: Uint8Array[] = [];
  let continuation: Uint8Array = new Uint8Array();
  let length = 0;
  do {
    await channel.write(encodeRequest({ transaction: parts.length, service, continuation }));
    const packet = await channel.read();
    if (!packet) {
      throw new BluetoothFailure('not-connected', `${channel.address} ended the service search`);
    }
    const response = decodeResponse(packet);
    length += response.part.length;
    if (parts.push(response.part) > MAX_ANSWER_PARTS || length > MAX_ANSWER_BYTES) {
      throw new BluetoothFailure(
        'too-large',
        `The service records of ${channel.address} are too long`,
      );
    }
    continuation = response.continuation;
  } while (continuation.length);
  // A search also finds records that only mention the class.
  return decodeRecords(Buffer.concat(parts)).filter((record) => offers(record, service));
}
