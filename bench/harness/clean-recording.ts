import { createEchoFilter } from '../../io/bluetooth/echo/echo-filter.js';
import { frameLength } from '../../protocols/bluetooth/hfp/voice.js';

/** What a call would send to the phone. It is as long as `microphone`, and lags it as a call does. */
export async function cleanRecording(
  farEnd: Int16Array,
  microphone: Int16Array,
  sampleRate: number,
): Promise<Int16Array> {
  const filter = await createEchoFilter(sampleRate);
  const length = frameLength(sampleRate);
  const sent = new Int16Array(microphone.length + length);
  const frameOf = (sound: Int16Array, start: number): Int16Array => {
    const frame = new Int16Array(length);
    frame.set(sound.subarray(start, start + length));
    return frame;
  };
  for (let start = 0; start < microphone.length; start += length) {
    filter.played(frameOf(farEnd, start));
    sent.set(filter.clean(frameOf(microphone, start)), start);
  }
  filter.free();
  return sent.subarray(0, microphone.length);
}
