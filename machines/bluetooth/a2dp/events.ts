import type { Address } from '../../../protocols/bluetooth/address.js';
import type { CodecCapabilities, CodecConfiguration } from '../../../protocols/bluetooth/codec.js';
import type { PcmFormat } from '../../../protocols/bluetooth/pcm.js';

export type A2dpProfile = 'a2dpSink' | 'a2dpSource';

/** For connections that are made afterwards. */
export interface SetCapabilities extends CodecCapabilities {
  type: 'a2dp.setCapabilities';
  profile: A2dpProfile;
}

/** Tells the phone how late its sound comes out, in tenths of a millisecond. */
export interface SetDelay {
  type: 'a2dpSink.setDelay';
  address: Address;
  delay: number;
}

export type SinkCommand = SetDelay | { type: 'a2dpSink.getDelay'; address: Address };

/** A call to the A2DP source. */
export type SourceCommand =
  | { type: 'a2dpSource.start'; address: Address }
  | { type: 'a2dpSource.suspend'; address: Address }
  /** The form of what will be written to the port's `audioOutput`. */
  | ({ type: 'a2dpSource.setFormat'; address: Address } & PcmFormat);

export type A2dpReport =
  | { type: 'a2dp.configured'; profile: A2dpProfile; address: Address; codec: CodecConfiguration }
  | { type: 'a2dp.audio'; profile: A2dpProfile; address: Address; state: 'suspended' | 'started' }
  | { type: 'a2dpSink.delay'; address: Address; delay: number };

/** From the port: all about a stream, at each change and after a `stack.check`. */
export interface StreamReported {
  type: 'stack.stream';
  profile: A2dpProfile;
  address: Address;
  started: boolean;
  codecType: number;
  /** The codec information element. */
  configuration: number[];
  delay: number;
}

/** Sends a phone's sound to the car's ALSA device. */
export type SpeakerCommand = { type: 'speaker.start'; address: Address } | { type: 'speaker.stop' };

export type SpeakerReport =
  /** The player has ended without being told to. */
  | { type: 'speaker.failed'; detail: string }
  /** Whether the player is taking samples: soon after its start, and then at each change. */
  | { type: 'speaker.flow'; flowing: boolean };

/** Retained: why the phone's music has not been heard for some seconds. Without a cause, all is well. */
export interface SpeakerSilence {
  type: 'speaker.silence';
  cause?: string;
}

export type A2dpEvent =
  | SetCapabilities
  | SinkCommand
  | SourceCommand
  | A2dpReport
  | StreamReported
  | SpeakerCommand
  | SpeakerReport
  | SpeakerSilence;
