import { map, merge, Observable, of, switchMap } from 'rxjs';

import type { OutputEvent, OutputSettings } from '../../../machines/video/events.js';
import type { VideoOutput } from '../../../machines/video/ports.js';
import { blackFrame } from '../../../protocols/video/raw-formats.js';
import type { Clock } from '../../kernel/clock.js';
import type { Codecs } from './codecs.js';
import { fileOutput, type FileToPlay, type Renderer } from './file-output.js';
import {
  type CallbackOptions,
  checkOptions,
  DEFAULT_BUFFERED_FRAMES,
  frameLayout,
  pcmLayout,
} from './callback-options.js';
import { Pacer } from './pacer.js';

class CallbackRenderer implements Renderer {
  readonly hasVolume: boolean;
  #settings: Partial<OutputSettings> = {};
  #paused = false;
  #pacer: Pacer | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly codecs: Codecs,
    private readonly options: CallbackOptions,
  ) {
    this.hasVolume = options.audio?.onVolume !== undefined;
  }

  play(file: FileToPlay): Observable<OutputEvent> {
    const loaded: OutputEvent = { type: 'videoOutput.loaded', info: file.info };
    const seeks = file.seeks.pipe(
      map((positionMs) => this.#pass(file, positionMs, { type: 'videoOutput.landed', positionMs })),
    );
    return merge(seeks, of(this.#pass(file, file.startMs, loaded))).pipe(switchMap((pass) => pass));
  }

  setPause(paused: boolean): void {
    this.#paused = paused;
    this.#pacer?.setPause(paused);
  }

  configure(settings: OutputSettings): void {
    const { volume } = this.#settings;
    this.#settings = settings;
    if (settings.volume !== volume) this.options.audio?.onVolume?.(settings.volume);
  }

  release(): void {
    this.#pacer = undefined;
  }

  /** Decodes from one place until the end, or the next seek. */
  #pass({ path, info }: FileToPlay, startMs: number, ready: OutputEvent): Observable<OutputEvent> {
    const { clock, codecs } = this;
    const { video, audio, paced = true } = this.options;
    return new Observable((subscriber) => {
      const pass = new AbortController();
      const request = { path, info, startMs, signal: pass.signal };
      subscriber.add(() => pass.abort());
      const frames =
        video && info.video
          ? codecs.decodeVideo({
              ...request,
              stream: info.video,
              layout: frameLayout(info.video, video),
            })
          : undefined;
      const chunks =
        audio && info.audio
          ? codecs.decodeAudio({
              ...request,
              stream: info.audio,
              layout: pcmLayout(info.audio, audio),
            })
          : undefined;
      this.#pacer = new Pacer({
        clock,
        frames,
        chunks,
        startMs,
        paced,
        paused: this.#paused,
        signal: pass.signal,
        durationMs: info.durationMs,
        bufferedFrames: video?.bufferedFrames ?? DEFAULT_BUFFERED_FRAMES,
        listener: {
          ready: () => subscriber.next(ready),
          frame: (frame) =>
            video?.onFrame(this.#settings.blanked ? { ...frame, data: blackFrame(frame) } : frame),
          sound: (chunk) =>
            audio?.onSound(
              this.#settings.muted ? { ...chunk, data: new Uint8Array(chunk.data.length) } : chunk,
            ),
          progress: (positionMs, droppedFrames) =>
            subscriber.next({ type: 'videoOutput.progress', positionMs, droppedFrames }),
          ended: () => subscriber.next({ type: 'videoOutput.ended' }),
          failed: (error) => subscriber.error(error),
        },
      });
    });
  }
}

/** The output that hands decoded frames and sound to callbacks. */
export function callbackOutput(
  clock: Clock,
  codecs: Codecs,
  options: CallbackOptions,
): VideoOutput {
  checkOptions(options);
  return fileOutput(codecs, new CallbackRenderer(clock, codecs, options));
}
