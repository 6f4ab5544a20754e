import type { Channel } from '../../../machines/bluetooth/profiles/sockets.js';
import { bigEndian, readBigEndian } from '../../../protocols/bluetooth/profiles/data-element.js';
import { offers } from '../../../protocols/bluetooth/profiles/records.js';
import {
  decodeRequest,
  encodeRecords,
  encodeResponse,
  type ServiceRecord,
} from '../../../protocols/bluetooth/profiles/sdp.js';

/** As short as a cheap remote's, so that most answers come in several parts. */
const PART_BYTES = 120;

/** Answers service searches until the channel ends, or a request makes no sense. */
export async function serveRecords(
  channel: Channel,
  records: ReadonlySet<ServiceRecord>,
): Promise<void> {
  try {
    for (let packet; (packet = await channel.read());) {
      const { transaction, service, continuation } = decodeRequest(packet);
      const whole = encodeRecords([...records].filter((record) => offers(record, service)));
      const start = readBigEndian(continuation);
      const end = start + PART_BYTES;
      const next = Uint8Array.from(end < whole.length ? bigEndian(end, 2) : []);
      await channel.write(
        encodeResponse({ transaction, part: whole.subarray(start, end), continuation: next }),
      );
    }
  } catch {
    // Closing is all that is left to do.
  }
  await channel.close();
}
