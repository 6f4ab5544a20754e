/** `null` in its place ends the worker. */
export interface ToEchoWorker {
  from: 'phone' | 'microphone';
  frames: Int16Array[];
}

/** First that it is ready, and then one answer to each message from the microphone. */
export type FromEchoWorker = { removesNoise: boolean } | { cleaned: Int16Array[] };
