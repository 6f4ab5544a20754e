export type NoticeLevel = 'debug' | 'info' | 'warn' | 'error';

/** A sentence for people. The daemon logs it, and narrates a simulation with it. */
export interface Notice {
  type: 'system.notice';
  level: NoticeLevel;
  message: string;
}

export function notice(level: NoticeLevel, message: string): Notice {
  return { type: 'system.notice', level, message };
}

/** The daemon is about to stop: the last chance to save, unmute or hand a screen back. */
export interface Stopping {
  type: 'system.stopping';
}

/** The saved state, at start and after each change. A machine names only the sections it reads. */
export interface Stored<Sections> {
  type: 'store.changed';
  state: Partial<Sections>;
}

/** Replaces whole sections of the saved state. */
export interface Save<Sections> {
  type: 'store.save';
  changes: Partial<Sections>;
}

export interface ActorCrashed {
  type: 'supervisor.crashed';
  actor: string;
  error: string;
}

export interface RestartActor {
  type: 'supervisor.restart';
  actor: string;
  /** From its initial state, since its last good one led to another crash. */
  afresh?: true;
}

/** The events that every actor system carries. */
export type KernelEvent = Notice | Stopping | ActorCrashed | RestartActor;
