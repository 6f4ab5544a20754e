import { catchError, Observable, of, Subject, Subscription, switchMap, takeWhile } from 'rxjs';

import type { Notice } from '../../../machines/kernel/events.js';
import type { OutputEvent, OutputSettings } from '../../../machines/video/events.js';
import type { VideoOutput } from '../../../machines/video/ports.js';
import type { MediaInfo } from '../../../protocols/video/media-info.js';
import { problemWith } from '../../../protocols/video/video-error.js';
import type { Codecs } from './codecs.js';

/** How often an output says where it is. */
export const PROGRESS_EVERY_MS = 1_000;

export interface FileToPlay {
  path: string;
  info: MediaInfo;
  startMs: number;
  seeks: Observable<number>;
}

/** What differs between the real outputs. */
export interface Renderer {
  readonly hasVolume: boolean;
  /** Plays for as long as it is subscribed to. */
  play(file: FileToPlay): Observable<OutputEvent | Notice>;
  setPause(paused: boolean): void;
  configure(settings: OutputSettings): void;
  release(): void;
}

function parsed(codecs: Codecs, path: string): Observable<MediaInfo> {
  return new Observable((subscriber) => {
    const parsing = new AbortController();
    codecs.parse(path, parsing.signal).then(
      (info) => {
        subscriber.next(info);
        subscriber.complete();
      },
      (error: unknown) => subscriber.error(error),
    );
    return () => parsing.abort();
  });
}

/** The output port over real files: parses each, hands it to a renderer, and reports how it ended. */
export function fileOutput(codecs: Codecs, renderer: Renderer): VideoOutput {
  const events = new Subject<OutputEvent | Notice>();
  const seeks = new Subject<number>();
  const describing = new Subscription();
  let playing = Subscription.EMPTY;
  const forward = (event: OutputEvent | Notice): void => events.next(event);
  const release = (): void => {
    playing.unsubscribe();
    renderer.release();
  };

  return {
    events,
    hasVolume: renderer.hasVolume,
    commands: {
      'videoOutput.load': ({ path, startMs, paused }) => {
        playing.unsubscribe();
        renderer.setPause(paused);
        playing = parsed(codecs, path)
          .pipe(
            switchMap((info) => renderer.play({ path, info, startMs, seeks })),
            takeWhile(({ type }) => type !== 'videoOutput.ended', true),
            catchError((error) =>
              of({ type: 'videoOutput.failed' as const, ...problemWith(path, error) }),
            ),
          )
          .subscribe(forward);
      },
      'videoOutput.setPause': ({ paused }) => renderer.setPause(paused),
      'videoOutput.seek': ({ positionMs }) => seeks.next(positionMs),
      'videoOutput.configure': ({ settings }) => renderer.configure(settings),
      'videoOutput.unload': () => playing.unsubscribe(),
      'videoOutput.release': release,
      'videoOutput.describe': ({ path }) =>
        describing.add(
          parsed(codecs, path).subscribe({
            next: (info) => forward({ type: 'videoOutput.described', path, info }),
            error: (error) =>
              forward({ type: 'videoOutput.notDescribed', path, ...problemWith(path, error) }),
          }),
        ),
    },
    close() {
      describing.unsubscribe();
      release();
      events.complete();
    },
  };
}
