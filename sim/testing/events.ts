import type { BridgeEvent } from '../../actors/events.js';
import type { EventOfType } from '../../actors/kernel/event-bus.js';
import { connectionOf, type Profile } from '../../machines/bluetooth/connection/events.js';
import { done } from '../../machines/bluetooth/outcome.js';
import { IDLE_PLAYER, type Key, type Player, type Track } from '../../protocols/bluetooth/avrcp.js';
import { CODEC_TYPES, encodeCodec } from '../../protocols/bluetooth/codec.js';
import type { Call } from '../../protocols/bluetooth/hfp/calls.js';
import type { GatewayFeature } from '../../protocols/bluetooth/hfp/features.js';
import type { MediaInfo } from '../../protocols/video/media-info.js';
import { PHONE } from '../bluetooth/identities.js';
import { frameOf } from '../ibus/shorthand.js';
import { clipInfo } from '../video/library.js';

const SBC = encodeCodec({
  codec: 'sbc',
  sampleRate: 44_100,
  channelMode: 'jointStereo',
  blockLength: 16,
  subbands: 8,
  allocation: 'loudness',
  minBitpool: 2,
  maxBitpool: 53,
});

/**
 * Builds what the other party would send to a lone machine, with usual values for all that a test
 * leaves out. A Bluetooth device's `address` is by default the one that `driveMachine` gives.
 *
 * @example
 * const avrcp = driveMachine(avrcpControllerMachine);
 * avrcp.send(events.connected('avrcp'), events.player({ status: 'playing' }));
 */
export const events = {
  /** A Bluetooth profile has connected. For hands-free, see `handsFreeLinked`. */
  connected: (profile: Profile, address = PHONE.address) =>
    ({
      type: 'connection.changed',
      ...connectionOf(profile, address),
      state: 'connected',
    }) as const,

  /** The other device has closed a profile's connection. */
  disconnected: (profile: Profile, address = PHONE.address) =>
    ({ type: 'connection.closed', ...connectionOf(profile, address), reason: 'remote' }) as const,

  /** A2DP: the stream has started or is suspended, with SBC at 44.1 kHz. */
  stream: (
    profile: 'a2dpSink' | 'a2dpSource',
    { started = true, delay = 0, address = PHONE.address } = {},
  ) => ({
    type: 'stack.stream' as const,
    ...{ profile, address, started, delay },
    codecType: CODEC_TYPES.sbc as number,
    configuration: [...SBC],
  }),

  /** AVRCP: all about the phone's player. What is left out is as on a stopped, empty one. */
  player: (
    { track, ...player }: Partial<Omit<Player, 'track'>> & { track?: Partial<Track> } = {},
    address = PHONE.address,
  ): EventOfType<BridgeEvent, 'stack.player'> => ({
    type: 'stack.player',
    address,
    player: { ...IDLE_PLAYER, ...player, track: { ...IDLE_PLAYER.track, ...track } },
  }),

  /** AVRCP: a remote control taps a key of the car's player. */
  key: (key: Key, address = PHONE.address) =>
    ({ type: 'stack.key', address, key, action: 'tap' }) as const,

  /** The Bluetooth stack has carried out the call of this type, such as `avrcp.passThrough`. */
  done: (call: string, address = PHONE.address): EventOfType<BridgeEvent, 'bluetooth.done'> =>
    done({ type: call, address }),

  /** Hands-free: the phone's RFCOMM link is up and attached, so the set-up exchange begins. */
  handsFreeLinked: (
    address = PHONE.address,
  ): EventOfType<BridgeEvent, 'hfp.phone' | 'hfp.attached'>[] => [
    { type: 'hfp.phone', address, link: 'connected' },
    { type: 'hfp.attached', adopted: false, features: [] },
  ],

  /** Hands-free: the phone has answered the command of this kind. */
  answered: (
    kind: EventOfType<BridgeEvent, 'hfp.completed'>['kind'],
    outcome: EventOfType<BridgeEvent, 'hfp.completed'>['outcome'] = 'ok',
  ): EventOfType<BridgeEvent, 'hfp.completed'> => ({
    type: 'hfp.completed',
    kind,
    outcome,
    reason: `the phone answered ${outcome}`,
  }),

  /** Hands-free: the link is ready for calls. */
  serviceLevel: (features: GatewayFeature[] = []): EventOfType<BridgeEvent, 'hfp.connection'> => ({
    type: 'hfp.connection',
    state: 'serviceLevel',
    address: PHONE.address,
    adopted: false,
    features,
    holdServices: [],
  }),

  /** Hands-free: all the calls that the phone has now. With none, it is idle. */
  calls: (
    ...calls: (Pick<Call, 'status'> & Partial<Call>)[]
  ): EventOfType<BridgeEvent, 'hfp.calls'> => ({
    type: 'hfp.calls',
    calls: calls.map((call, position) => ({
      index: position + 1,
      direction: ['dialling', 'alerting'].includes(call.status) ? 'outgoing' : 'incoming',
      multiparty: false,
      ...call,
    })),
  }),

  /** Wi-Fi: a station has associated. If `secured`, its port waits for `authorised`. */
  associated: ({ secured = false } = {}) => ({ type: 'station.associated', secured }) as const,

  /** Wi-Fi: the station's handshake is done. */
  authorised: () => ({ type: 'station.authorised', inferred: false }) as const,

  /** BlockAck: an ADDBA request has reached the recipient. */
  addBlockAck: ({ start = 0, size = 64, inactivityMs = 0, token = 1, hasRoom = true } = {}) =>
    ({ type: 'agreement.requested', start, size, inactivityMs, token, hasRoom }) as const,

  /** BlockAck: the recipient's ADDBA response has gone out. */
  blockAckAnswered: ({ accepted = true, size = 64, inactivityMs = 0 } = {}) =>
    ({ type: 'agreement.answered', accepted, size, inactivityMs }) as const,

  /** BlockAck: an ADDBA response has reached the originator, whose first token is 1. */
  blockAckResponse: ({ accepted = true, size = 64, token = 1 } = {}) =>
    ({ type: 'agreement.responded', accepted, size, token }) as const,

  /** Video: the output has loaded the file, which is a minute long. */
  videoLoaded: (info: Partial<MediaInfo> = {}): EventOfType<BridgeEvent, 'videoOutput.loaded'> => ({
    type: 'videoOutput.loaded',
    info: { ...clipInfo(60_000), ...info },
  }),

  /** I-Bus: the adapter is open and the bus awake, so the transceiver may send. */
  busAwake: () => ({ type: 'ibus.state', state: 'awake' }) as const,

  /** I-Bus: a frame has been read from the wire: another module's, or the echo of one's own. */
  frameHeard(
    frame: string | Uint8Array,
  ): EventOfType<BridgeEvent, 'serial.data' | 'ibus.framed'>[] {
    const bytes = typeof frame === 'string' ? frameOf(frame) : frame;
    return [
      { type: 'serial.data', bytes },
      { type: 'ibus.framed', frames: [bytes], skippedBytes: 0 },
    ];
  },
};
