import type { A2dpProfile } from '../../../machines/bluetooth/a2dp/events.js';
import type { Profile } from '../../../machines/bluetooth/connection/events.js';
import { BluetoothFailure, done, failed } from '../../../machines/bluetooth/outcome.js';
import type { CallHandlers, MediaCall } from '../../../machines/bluetooth/stack-port.js';
import type { Address } from '../../../protocols/bluetooth/address.js';
import { KEY_CODES } from '../../../protocols/bluetooth/avrcp.js';
import {
  CODEC_TYPES,
  type CodecCapabilities,
  encodeCodec,
  negotiateCodec,
  USUAL_CAPABILITIES,
} from '../../../protocols/bluetooth/codec.js';
import type { PlayerMessage } from '../piconet.js';
import { LATER, type Link, type Radio } from './radio.js';

const A2DP_PROFILES: A2dpProfile[] = ['a2dpSink', 'a2dpSource'];

/** The simulated stack's side of A2DP and AVRCP. */
export class Media {
  readonly #capabilities: Record<A2dpProfile, CodecCapabilities> = {
    a2dpSink: USUAL_CAPABILITIES,
    a2dpSource: USUAL_CAPABILITIES,
  };

  constructor(private readonly radio: Radio) {
    radio.hear('peer.streaming', ({ address, started }) => {
      const link = radio.linkTo(address);
      if (link.streaming === started) return;
      link.streaming = started;
      this.#reportStream(link);
      if (link.streamCall) radio.emit(done(link.streamCall));
      link.streamCall = undefined;
    });
    radio.hear('peer.player', ({ address, player }) => {
      radio.linkTo(address).player = player;
      this.repeat(address, 'avrcp');
    });
    radio.hear('peer.response', ({ address, accepted, notifications }) => {
      const link = radio.linkTo(address);
      const call = link.controlCalls.shift();
      if (!call) return;
      if (notifications) radio.emit({ type: 'avrcp.capabilities', address, notifications });
      radio.emit(accepted ? done(call) : failed(call, 'not-implemented', 'The device lacks it'));
    });
    radio.hear('peer.key', ({ address, key, pressed }) =>
      radio.emit({ type: 'stack.key', address, key, action: pressed ? 'press' : 'release' }),
    );
    radio.hear('peer.volume', (message) => radio.emit({ ...message, type: 'stack.volume' }));
    radio.hear('peer.register', (message) => radio.emit({ ...message, type: 'stack.register' }));
  }

  /** A stream needs a codec that both ends have. */
  admit(address: Address, profile: Profile): boolean {
    if (profile !== 'a2dpSink' && profile !== 'a2dpSource') return true;
    const link = this.radio.linkTo(address);
    link.codec = negotiateCodec(this.#capabilities[profile], link.identity.codecs);
    return link.codec !== undefined;
  }

  /** Reports again what is known of a profile that is up. */
  repeat(address: Address, profile: Profile): void {
    const link = this.radio.links.get(address);
    if (!link?.profiles.has(profile)) return;
    if (profile === 'avrcp' && link.player) {
      this.radio.emit({ type: 'stack.player', address, player: link.player });
    } else if (profile.startsWith('a2dp')) this.#reportStream(link);
  }

  readonly calls: CallHandlers<MediaCall> = {
    'a2dp.setCapabilities': ({ type, profile, ...capabilities }) => {
      if ([...this.radio.links.values()].some(({ profiles }) => profiles.has(profile))) {
        throw new BluetoothFailure('invalid-state', 'Set capabilities before connecting');
      }
      this.#capabilities[profile] = capabilities;
    },
    'a2dpSink.setDelay': ({ address, delay }) => {
      const link = this.radio.linkTo(address, 'a2dpSink');
      link.delay = delay;
      this.#reportStream(link);
    },
    'a2dpSource.setFormat': ({ type, address, ...format }) => {
      this.radio.linkTo(address, 'a2dpSource').format = format;
    },
    'a2dpSource.start': (call) => this.#controlStream(call, true),
    'a2dpSource.suspend': (call) => this.#controlStream(call, false),

    'avrcp.passThrough': (call) => {
      const key = {
        type: 'piconet.key',
        address: call.address,
        code: KEY_CODES[call.key],
      } as const;
      if (call.action === 'tap') this.#command(undefined, { ...key, pressed: true });
      return this.#command(call, { ...key, pressed: call.action === 'press' });
    },
    'avrcp.setVolume': (call) => this.#command(call, { ...call, type: 'piconet.volume' }),
    'avrcp.setSettings': (call) => this.#command(call, { ...call, type: 'piconet.settings' }),
    'avrcp.getCapabilities': (call) =>
      this.#command(call, { ...call, type: 'piconet.getCapabilities' }),

    // Simulated devices learn of the car's player through their registrations alone.
    'avrcpTarget.publish': () => undefined,
    'avrcpTarget.notify': (call) => this.radio.send({ ...call, type: 'piconet.notify' }),
    'avrcpTarget.decline': (call) => this.radio.send({ ...call, type: 'piconet.declined' }),
  };

  #controlStream(call: MediaCall & { address: Address }, start: boolean): typeof LATER {
    this.radio.linkTo(call.address, 'a2dpSource').streamCall = call;
    this.radio.send({ type: 'piconet.stream', address: call.address, start });
    return LATER;
  }

  /** Responses come in order. That to a command with no call of its own is passed over. */
  #command(call: MediaCall | undefined, message: PlayerMessage): typeof LATER {
    const link = this.radio.linkTo(message.address, 'avrcp');
    if (!link.player) throw new BluetoothFailure('not-found', 'The device has no player');
    link.controlCalls.push(call);
    this.radio.send(message);
    return LATER;
  }

  #reportStream({ identity: { address }, profiles, codec, streaming, delay }: Link): void {
    const profile = A2DP_PROFILES.find((each) => profiles.has(each));
    if (!profile || !codec) return;
    this.radio.emit({
      type: 'stack.stream',
      profile,
      address,
      started: streaming,
      codecType: CODEC_TYPES[codec.codec],
      configuration: [...encodeCodec(codec)],
      delay,
    });
  }
}
