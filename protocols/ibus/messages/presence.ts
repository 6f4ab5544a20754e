import { bare, type Codecs } from '../codec.js';

export type PresenceMessage =
  | { type: 'ping' }
  /** Answers a ping, often to a broadcast address. With `justStarted` it is an announce. */
  | { type: 'pong'; justStarted: boolean; variant: number };

export const presenceCodecs: Codecs<PresenceMessage> = {
  ping: bare(0x01),
  pong: {
    command: 0x02,
    size: 1,
    decode: ([byte]) => ({ justStarted: (byte & 0x01) !== 0, variant: byte & 0xfe }),
    encode: ({ justStarted, variant }) => [variant | Number(justStarted)],
  },
};
