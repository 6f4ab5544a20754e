import { closeSync } from 'node:fs';
import { Socket } from 'node:net';

import type { TimerHandle } from '../../../actors/kernel/clock.js';
import type { VoiceLink } from '../../../machines/bluetooth/hfp/events.js';
import { notice, type Notice } from '../../../machines/kernel/events.js';
import type { Address } from '../../../protocols/bluetooth/address.js';
import type { VoiceCodec } from '../../../protocols/bluetooth/hfp/features.js';
import { messageOf } from '../../../protocols/kernel/failure.js';
import type { BluezSystem } from '../bluez/system.js';
import type { MirroredObject } from '../dbus/object-mirror.js';
import type { CallSound } from './call-sound.js';

/** A voice link carries samples even in silence, so a gap this long is its end. */
export const VOICE_GAP_MS = 700;
const REOPEN_MS = 1_000;

const CODECS: Partial<Record<string, { codec: VoiceCodec; sampleRate: number }>> = {
  CVSD: { codec: 'cvsd', sampleRate: 8_000 },
  mSBC: { codec: 'msbc', sampleRate: 16_000 },
  'LC3-SWB': { codec: 'lc3', sampleRate: 32_000 },
};

type Format = NonNullable<(typeof CODECS)[string]>;

/**
 * One phone's voice streams in BlueALSA. Version 4.0 does not say when the voice link comes and
 * goes, so the phone's stream is kept open, and the link is taken to be up while samples arrive.
 */
export class VoiceStreams {
  readonly #following;
  /** Stands for the stream that is open or opening, so that a late answer for another is dropped. */
  #opened: { format: Format; pipe?: Socket } | undefined;
  #talking: { toPhone?: Socket } | undefined;
  #gap: TimerHandle | undefined;
  #reopen: TimerHandle | undefined;
  #hasWarned = false;

  constructor(
    private readonly system: BluezSystem,
    private readonly address: Address,
    private readonly sound: CallSound,
    private readonly emit: (event: VoiceLink | Notice) => void,
  ) {
    this.#following = system.changes.subscribe(() => this.#follow());
    this.#follow();
  }

  close(): void {
    this.#following.unsubscribe();
    this.#closeSource();
  }

  #stream(mode: 'source' | 'sink'): MirroredObject | undefined {
    const device = this.system.device(this.address);
    return (device ? this.system.audioObjects(device, 'org.bluealsa.PCM1') : []).find(
      ({ properties }) => properties.Transport === 'HFP-HF' && properties.Mode === mode,
    );
  }

  /** The codec may be chosen late, and may change between calls. */
  #follow(): void {
    const source = this.#stream('source');
    const format = CODECS[String(source?.properties.Codec)];
    if (format === this.#opened?.format) return;
    this.#closeSource();
    if (source && format) void this.#openSource(source, format);
  }

  async #openSource(source: MirroredObject, format: Format): Promise<void> {
    const opened: { format: Format; pipe?: Socket } = (this.#opened = { format });
    const reopenSoon = (): void => {
      if (this.#opened !== opened) return;
      this.#stopTalking();
      this.#reopen = this.system.clock.setTimeout(() => {
        this.#opened = undefined;
        this.#follow();
      }, REOPEN_MS);
    };
    const pipe = await this.#openPipe(source);
    if (!pipe) return reopenSoon();
    if (this.#opened !== opened) return void pipe.destroy();
    opened.pipe = pipe.on('data', (samples) => this.#hear(samples, format)).on('close', reopenSoon);
  }

  #closeSource(): void {
    this.system.clock.clearTimeout(this.#reopen);
    this.#opened?.pipe?.destroy();
    this.#opened = undefined;
    this.#stopTalking();
  }

  #hear(samples: Buffer, format: Format): void {
    const { clock } = this.system;
    if (!this.#talking) void this.#startTalking(format);
    this.sound.play(samples);
    clock.clearTimeout(this.#gap);
    this.#gap = clock.setTimeout(() => this.#stopTalking(), VOICE_GAP_MS);
  }

  async #startTalking({ codec, sampleRate }: Format): Promise<void> {
    const talking: { toPhone?: Socket } = (this.#talking = {});
    this.sound.openSpeaker(sampleRate);
    this.emit({ type: 'hfp.voiceLink', codec });
    const sink = this.#stream('sink');
    const toPhone = sink && (await this.#openPipe(sink));
    if (this.#talking !== talking) return void toPhone?.destroy();
    talking.toPhone = toPhone;
    if (toPhone) this.sound.openMicrophone(sampleRate, toPhone);
  }

  #stopTalking(): void {
    if (!this.#talking) return;
    this.system.clock.clearTimeout(this.#gap);
    this.#talking.toPhone?.destroy();
    this.#talking = undefined;
    this.sound.close();
    this.emit({ type: 'hfp.voiceLink' });
  }

  async #openPipe(stream: MirroredObject): Promise<Socket | undefined> {
    try {
      const { bus } = this.system;
      // The gains are applied here, and BlueALSA must not apply them a second time.
      await bus.setProperty(stream, 'SoftVolume', 'b', false);
      const [fd = -1, control = -1] = await bus.callForDescriptors(stream, 'Open');
      const readable = stream.properties.Mode === 'source';
      // BlueALSA takes the end of the control socket for the end of the stream.
      return new Socket({ fd, readable, writable: !readable })
        .on('error', () => undefined)
        .on('close', () => closeSync(control));
    } catch (error) {
      const message = `BlueALSA did not give a call's sound: ${messageOf(error)}; stop any other program that plays it`;
      if (!this.#hasWarned && this.#opened) this.emit(notice('error', message));
      this.#hasWarned = true;
      return undefined;
    }
  }
}
