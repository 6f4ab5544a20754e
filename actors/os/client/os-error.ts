/** Why a call of the OS layer failed. */
export type OsErrorCode =
  /** The wait ran out. */
  | 'timeout'
  /** The object was deleted, before the call or during the wait. */
  | 'deleted'
  /** Another thread ended the wait with `wake`. */
  | 'forced'
  | 'deadlock'
  /** A semaphore at its maximum, or a worker with no room for another event. */
  | 'full'
  /** Unlocking what the caller does not hold. */
  | 'notOwner'
  /** Waiting outside a thread, under the scheduling lock, or in a critical section. */
  | 'cannotWait';

/** A wait or call of the OS layer that failed. `code` says how. */
export class OsError extends Error {
  override name = 'OsError';

  constructor(
    readonly code: OsErrorCode,
    message: string,
    /** For a deadlock: threads and what they wait for, in turn, from the caller back to itself. */
    readonly cycle: readonly string[] = [],
  ) {
    super(message);
  }
}

export function checkWhole(what: string, value: number, least: number, most = Infinity): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  const range = most === Infinity ? `${least} or more` : `from ${least} to ${most}`;
  throw new RangeError(`${what} must be a whole number ${range}, not ${value}`);
}
