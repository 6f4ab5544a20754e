import type { Address } from '../../../protocols/bluetooth/address.js';
import { type CodecConfiguration, decodeCodec } from '../../../protocols/bluetooth/codec.js';
import type { A2dpReport, StreamReported } from './events.js';

/** What the sink and the source both keep of their stream. */
export interface Stream {
  address: Address;
  started: boolean;
  codec?: CodecConfiguration;
  /** In tenths of a millisecond. */
  delay: number;
}

/** The stream after a report from the port, and the news in that report. */
export function updateStream(
  known: Stream,
  { profile, address, started, delay, codecType, configuration }: StreamReported,
): { stream: Stream; news: A2dpReport[] } {
  const codec = decodeCodec(codecType, Uint8Array.from(configuration));
  const news: A2dpReport[] = [];
  if (JSON.stringify(codec) !== JSON.stringify(known.codec)) {
    news.push({ type: 'a2dp.configured', profile, address, codec });
  }
  if (started !== known.started) {
    news.push({ type: 'a2dp.audio', profile, address, state: started ? 'started' : 'suspended' });
  }
  return { stream: { address, started, codec, delay }, news };
}
