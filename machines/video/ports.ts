import type { Port } from '../kernel/port.js';
import type { FolderEvent, ListFolder, OutputCommand, OutputEvent } from './events.js';

export interface Picture {
  mediaType: string;
  bytes: Uint8Array;
}

/** Where a video goes: a screen, callbacks, or a simulation. */
export interface VideoOutput extends Port<OutputEvent, OutputCommand> {
  /** False when nothing would act on a volume. */
  readonly hasVolume: boolean;
}

export interface ScreenOutput extends VideoOutput {
  /** What the screen shows now; undefined while it is black. */
  picture(): Promise<Picture | undefined>;
}

export type VideoFolder = Port<FolderEvent, ListFolder>;
