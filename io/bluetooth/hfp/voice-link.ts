import { interval, type Subscription } from 'rxjs';

import { schedulerOn } from '../../../actors/kernel/scheduler.js';
import type { VoiceActivity, VoiceLink } from '../../../machines/bluetooth/hfp/events.js';
import type { Notice } from '../../../machines/kernel/events.js';
import type { Address } from '../../../protocols/bluetooth/address.js';
import type { VoiceCodec } from '../../../protocols/bluetooth/hfp/features.js';
import { activityDetector, VOICE_RATES } from '../../../protocols/bluetooth/hfp/voice.js';
import type { BluezSystem } from '../bluez/system.js';
import type { CallDevices } from './call-devices.js';
import { VoicePcms } from './voice-pcms.js';

const SAMPLE_CHECK_MS = 250;
/** They are counted, not timed: after a stall of the daemon, timers fire before pipes are read. */
const CHECKS_WITHOUT_SAMPLES = 3;

const CODECS: Partial<Record<string, VoiceCodec>> = {
  CVSD: 'cvsd',
  mSBC: 'msbc',
  'LC3-SWB': 'lc3',
};

/**
 * One phone's voice link in BlueALSA. A link carries samples even in silence, so the phone's stream
 * is kept open, and the link is up from the first of them. It ends with `Running`, or in version 4.0,
 * which lacks that, when the samples do.
 */
export class BluealsaVoiceLink {
  readonly #pcms: VoicePcms;
  readonly #following: Subscription;
  #codec: VoiceCodec | undefined;
  #reading = new AbortController();
  #isRunning = false;
  /** Set while the link is up. */
  #checks: Subscription | undefined;
  #emptyChecks = 0;
  #detectActivity = activityDetector();
  #isAudible = false;

  constructor(
    private readonly system: BluezSystem,
    address: Address,
    private readonly devices: CallDevices,
    private readonly emit: (event: VoiceLink | VoiceActivity | Notice) => void,
  ) {
    this.#pcms = new VoicePcms(system, address, emit);
    this.#following = system.changes.subscribe(() => this.#follow());
    this.#follow();
  }

  close(): void {
    this.#following.unsubscribe();
    this.#useCodec(undefined);
  }

  /** The codec may be chosen late, and may change between calls. */
  #follow(): void {
    const { Codec, Running } = this.#pcms.find('source')?.properties ?? {};
    if (this.#isRunning && Running !== true) this.#end();
    this.#isRunning = Running === true;
    const codec = CODECS[String(Codec)];
    if (codec !== this.#codec) this.#useCodec(codec);
  }

  #useCodec(codec: VoiceCodec | undefined): void {
    this.#reading.abort();
    this.#end();
    this.#codec = codec;
    if (!codec) return this.devices.connect(undefined);
    const sampleRate = VOICE_RATES[codec];
    this.devices.connect({ sampleRate, open: (signal) => this.#pcms.keepWriting(signal) });
    this.#reading = new AbortController();
    this.#pcms.keepReading(this.#reading.signal, sampleRate, (frames) => this.#hear(frames));
  }

  #hear(frames: Int16Array[]): void {
    this.#emptyChecks = 0;
    if (!this.#checks) this.#begin();
    this.#setAudible(this.#detectActivity(frames));
    this.devices.play(frames);
  }

  #begin(): void {
    this.#detectActivity = activityDetector();
    this.#checks = interval(SAMPLE_CHECK_MS, schedulerOn(this.system.clock)).subscribe(() => {
      if (++this.#emptyChecks >= CHECKS_WITHOUT_SAMPLES && !this.#isRunning) this.#end();
    });
    this.emit({ type: 'hfp.voiceLink', codec: this.#codec });
  }

  #end(): void {
    if (!this.#checks) return;
    this.#checks.unsubscribe();
    this.#checks = undefined;
    this.#setAudible(false);
    this.emit({ type: 'hfp.voiceLink' });
  }

  #setAudible(audible: boolean): void {
    if (audible === this.#isAudible) return;
    this.#isAudible = audible;
    this.emit({ type: 'hfp.voiceActivity', audible });
  }
}
