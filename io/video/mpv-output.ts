import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

import {
  BehaviorSubject,
  concat,
  EMPTY,
  exhaustMap,
  filter,
  finalize,
  firstValueFrom,
  forkJoin,
  fromEvent,
  interval,
  map,
  merge,
  type Observable,
  of,
  switchMap,
} from 'rxjs';

import { type Clock, settlesWithin } from '../../actors/kernel/clock.js';
import { schedulerOn } from '../../actors/kernel/scheduler.js';
import type { Codecs } from '../../actors/video/pipeline/codecs.js';
import {
  fileOutput,
  type FileToPlay,
  PROGRESS_EVERY_MS,
  type Renderer,
} from '../../actors/video/pipeline/file-output.js';
import { type Notice, notice } from '../../machines/kernel/events.js';
import type { OutputEvent, OutputSettings } from '../../machines/video/events.js';
import type { Picture, ScreenOutput } from '../../machines/video/ports.js';
import { hasNoIndex, PREROLL_MS } from '../../protocols/video/media-info.js';
import { inSeconds } from '../../protocols/video/play-time.js';
import { VideoError } from '../../protocols/video/video-error.js';
import { SoundCard } from '../kernel/sound-card.js';
import { mpvArguments, type ScreenOptions } from './mpv-arguments.js';
import { type MpvMessage, MpvProcess } from './mpv-process.js';

/** Keys pressed in mpv's own window, by mpv's names for them. */
export interface WindowKeys {
  names: readonly string[];
  pressed(name: string): void;
}

export interface MpvOutputOptions extends ScreenOptions {
  /** Where others play on the same card. */
  soundCard?: SoundCard;
}

/** A call does not wait longer for an mpv that has stopped answering. */
const HAND_OVER_LIMIT_MS = 1_000;

const yesOrNo = (value: boolean): string => (value ? 'yes' : 'no');
const numberIn = (value: unknown): number => (typeof value === 'number' ? value : 0);
const milliseconds = (time: unknown): number => Math.max(Math.round(numberIn(time) * 1000), 0);

function endOf({ path, info }: FileToPlay, { reason, file_error }: MpvMessage): OutputEvent {
  if (reason === 'eof' || info.cutShort) return { type: 'videoOutput.ended' };
  throw new VideoError('bad-file', `mpv cannot play ${path}: ${file_error ?? reason ?? ''}`);
}

class MpvRenderer implements Renderer {
  readonly hasVolume = true;
  readonly #paused = new BehaviorSubject(false);
  readonly #toldMissing = new Set<string>();
  #settings: OutputSettings | undefined;
  #mpv: MpvProcess | undefined;
  #hasCard = false;

  constructor(
    private readonly clock: Clock,
    private readonly options: MpvOutputOptions,
    private readonly keys: WindowKeys | undefined,
  ) {}

  play(file: FileToPlay): Observable<OutputEvent | Notice> {
    const mpv = this.#mpv?.isRunning ? this.#mpv : this.#start();
    // Even a start of 0 is a seek, which a bare stream cannot do.
    mpv.tell('set', 'start', file.startMs > 0 ? inSeconds(file.startMs) : 'none');
    mpv.tell('set', 'hr-seek-demuxer-offset', inSeconds(hasNoIndex(file.info) ? PREROLL_MS : 0));
    // An end by `quit` is followed by mpv's exit, which tells whether it was killed.
    const end = mpv.next('end-file').pipe(
      switchMap((message) => (message.reason === 'quit' ? mpv.next('') : of(message))),
      map((message) => endOf(file, message)),
    );
    const playback = mpv.next('playback-restart').pipe(
      switchMap(() => this.#missingDevices(mpv)),
      switchMap((notices) =>
        merge(
          this.#positions(mpv, file),
          notices,
          of({ type: 'videoOutput.loaded', info: file.info } as const),
        ),
      ),
    );
    return mpv.ask('loadfile', resolve(file.path)).pipe(
      switchMap(() => mpv.next('start-file')),
      switchMap(() => merge(end, playback)),
      finalize(() => mpv.tell('stop')),
    );
  }

  setPause(paused: boolean): void {
    this.#mpv?.tell('set', 'pause', yesOrNo(paused));
    this.#paused.next(paused);
  }

  configure(settings: OutputSettings): void {
    const before = this.#settings;
    this.#settings = settings;
    if (!this.#mpv) return;
    this.#apply(this.#mpv, settings, before);
    if (settings.audioDevice !== before?.audioDevice) this.#chooseAudioDevice(this.#mpv);
  }

  release(): void {
    this.#mpv?.kill();
    this.#mpv = undefined;
  }

  async screenshot(): Promise<Picture | undefined> {
    const mpv = this.#mpv;
    if (!mpv?.isRunning) return undefined;
    const folder = await mkdtemp(join(tmpdir(), 'dashbridge-'));
    try {
      const path = join(folder, 'picture.jpg');
      await firstValueFrom(mpv.ask('screenshot-to-file', path, 'video'));
      return { mediaType: 'image/jpeg', bytes: await readFile(path) };
    } catch {
      // No file is playing, or mpv ended meanwhile.
      return undefined;
    } finally {
      await rm(folder, { recursive: true, force: true });
    }
  }

  #start(): MpvProcess {
    const mpv = (this.#mpv = new MpvProcess(mpvArguments(this.options)));
    mpv.tell('set', 'pause', yesOrNo(this.#paused.value));
    this.#chooseAudioDevice(mpv);
    const card = this.options.soundCard ?? new SoundCard();
    void mpv.ended.then(card.claim('video', (letGo) => this.#holdCard(mpv, letGo)));
    if (this.#settings) this.#apply(mpv, this.#settings, undefined);
    for (const name of this.keys?.names ?? []) mpv.tell('keybind', name, `script-message ${name}`);
    mpv.on('client-message').subscribe({
      next: ({ args }) => this.keys?.pressed(args?.[0] ?? ''),
      error: () => undefined,
    });
    return mpv;
  }

  /** Even a paused mpv keeps its device open, so it is given a null one while a call has the card. */
  async #holdCard(mpv: MpvProcess, letGo: AbortSignal): Promise<void> {
    this.#hasCard = true;
    this.#chooseAudioDevice(mpv);
    await firstValueFrom(merge(fromEvent(letGo, 'abort'), mpv.ended));
    this.#hasCard = false;
    this.#chooseAudioDevice(mpv);
    const hasMoved = firstValueFrom(mpv.get('current-ao')).catch(() => undefined);
    await settlesWithin(this.clock, HAND_OVER_LIMIT_MS, hasMoved);
  }

  #chooseAudioDevice(mpv: MpvProcess): void {
    const device = this.#settings?.audioDevice ?? this.options.audioDevice ?? 'auto';
    const wanted = device === 'none' ? 'auto' : device;
    mpv.tell('set', 'audio-device', this.#hasCard ? wanted : 'null');
  }

  #apply(mpv: MpvProcess, settings: OutputSettings, before: OutputSettings | undefined): void {
    mpv.tell('set', 'volume', String(settings.volume));
    mpv.tell('set', 'mute', yesOrNo(settings.muted));
    if (settings.blanked === (before?.blanked ?? false)) return;
    if (settings.blanked) mpv.tell('vf', 'add', '@blank:lavfi=[drawbox=color=black:t=fill]');
    else mpv.tell('vf', 'remove', '@blank');
    // A filter cannot reach frames that stay in the decoder's memory, but the GPU's equaliser can.
    for (const level of ['brightness', 'contrast']) {
      mpv.tell('set', level, settings.blanked ? '-100' : '0');
    }
  }

  /** Reports of where it is. A seek silences them until it, and not an earlier one, has landed. */
  #positions(mpv: MpvProcess, { seeks }: FileToPlay): Observable<OutputEvent> {
    let droppedBefore = 0;
    const progress = this.#paused.pipe(
      switchMap((paused) =>
        paused ? of(0) : interval(PROGRESS_EVERY_MS, schedulerOn(this.clock)),
      ),
      exhaustMap(() => forkJoin([mpv.get('time-pos'), mpv.get('frame-drop-count')])),
      filter(([time]) => time !== undefined),
      map(([time, dropped]): OutputEvent => {
        const droppedFrames = Math.max(numberIn(dropped) - droppedBefore, 0);
        droppedBefore = numberIn(dropped);
        return { type: 'videoOutput.progress', positionMs: milliseconds(time), droppedFrames };
      }),
    );
    const landing = (positionMs: number): Observable<OutputEvent> =>
      mpv.ask('seek', inSeconds(positionMs), 'absolute+exact').pipe(
        switchMap(() => mpv.next('seek')),
        switchMap(() => mpv.next('playback-restart')),
        switchMap(() => mpv.get('time-pos')),
        filter((time) => time !== undefined),
        map((time) => ({ type: 'videoOutput.landed', positionMs: milliseconds(time) })),
      );
    return merge(seeks.pipe(map(landing)), of(EMPTY)).pipe(
      switchMap((landed) => concat(landed, progress)),
    );
  }

  /** Says once that mpv fell back on a null output that nobody asked for. */
  #missingDevices(mpv: MpvProcess): Observable<Notice[]> {
    const { screen, audioDevice } = this.options;
    return forkJoin([mpv.get('current-vo'), mpv.get('current-ao')]).pipe(
      map(([vo, ao]) =>
        [
          vo === 'null' && screen !== 'none' && 'No screen can be opened, so there is no picture',
          ao === 'null' &&
            this.#hasCard &&
            audioDevice !== 'none' &&
            'No sound device can be opened, so there is no sound',
        ].flatMap((message) => {
          if (!message || this.#toldMissing.has(message)) return [];
          this.#toldMissing.add(message);
          return [notice('warn', message)];
        }),
      ),
    );
  }
}

/** The output that plays on a screen and a sound card, through mpv. */
export function mpvOutput(
  clock: Clock,
  codecs: Codecs,
  options: MpvOutputOptions,
  keys?: WindowKeys,
): ScreenOutput {
  const renderer = new MpvRenderer(clock, options, keys);
  let shot: Promise<Picture | undefined> | undefined;
  return {
    ...fileOutput(codecs, renderer),
    picture: () => (shot ??= renderer.screenshot().finally(() => (shot = undefined))),
  };
}
