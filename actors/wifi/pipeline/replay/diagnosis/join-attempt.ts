import type { Arrival } from '../../received-frame.js';
import { times } from './finding.js';

/** The steps of joining a network, in their order. */
const STEPS = [
  'authentication',
  'saeCommitted',
  'saeConfirm',
  'authenticated',
  'association',
  'associated',
  'eap',
  'message1',
  'message2',
  'message3',
] as const;

export type JoinStep = (typeof STEPS)[number];

const OUT_OF_RANGE = 'the access point is out of range or ignores the station';

/** For each step that calls for an answer: what was sent, and what a silence usually means. */
const UNANSWERED: Partial<Record<JoinStep, [sent: string, cause: string]>> = {
  authentication: ['its authentication request', OUT_OF_RANGE],
  saeConfirm: ['its SAE confirm', 'the password is probably wrong'],
  association: ['its association request', OUT_OF_RANGE],
  message1: ['message 1 of the handshake', 'the station does not hear it, or has no key'],
  message2: ['message 2 of the handshake', "the station's passphrase is probably wrong"],
  message3: ['message 3 of the handshake', 'the station rejects it, or its answer is lost'],
};

/** No device waits longer for the next step. */
const LONGEST_WAIT_MS = 10_000;

/** The frame that shows a try to be over. */
export interface Ending {
  by: 'restart' | 'disconnection';
  time: number;
}

/** How far one try at joining got. */
export class JoinAttempt {
  readonly firstFrame: number;
  lastFrame: number;
  /** Wi-Fi Protected Setup ends with an EAP failure when all is well. */
  usesWps = false;
  #lastTime: number;
  #repeats = 1;

  constructor(
    public step: JoinStep,
    { number, time }: Arrival,
  ) {
    this.firstFrame = this.lastFrame = number;
    this.#lastTime = time;
  }

  /**
   * Whether the answer never came, rather than only escaping the sniffer. A repeat shows that. So
   * does an early end after a step at which a wrong password, or a handshake, is known to stop.
   */
  hasFailed(ending: Ending | undefined): boolean {
    if (this.#repeats > 1) return true;
    if (!ending || !this.#isUnderWayAt(ending.time)) return false;
    if (this.step === 'saeConfirm' || this.step === 'message2') return true;
    return ending.by === 'disconnection' && (this.step === 'message1' || this.step === 'message3');
  }

  #isUnderWayAt(time: number): boolean {
    return time - this.#lastTime < LONGEST_WAIT_MS;
  }

  isRestartedBy(step: JoinStep, { time }: Arrival): boolean {
    if (step === 'message1' && this.step === 'message3') return true;
    const isOpening = step === 'authentication' || step === 'association';
    return (
      isOpening && (STEPS.indexOf(step) < STEPS.indexOf(this.step) || !this.#isUnderWayAt(time))
    );
  }

  note(step: JoinStep, { number, time }: Arrival): void {
    this.lastFrame = number;
    this.#lastTime = time;
    if (step === this.step) this.#repeats++;
    else if (STEPS.indexOf(step) > STEPS.indexOf(this.step)) {
      this.step = step;
      this.#repeats = 1;
    }
  }

  /** Undefined if no answer is due. */
  describeSilence(): { what: string; cause: string } | undefined {
    const [sent, cause] = UNANSWERED[this.step] ?? [];
    return cause ? { what: `${sent} went unanswered ${times(this.#repeats)}`, cause } : undefined;
  }
}
