import {
  blockAckRecipientMachine,
  type RecipientOutput,
} from '../../../../machines/wifi/block-ack-recipient.js';
import { formatAddress } from '../../../../protocols/wifi/address.js';
import {
  type AddbaRequest,
  type AddbaResponse,
  type BlockAckAction,
  DEFAULT_WINDOW,
  MAX_AGREEMENT_TID,
} from '../../../../protocols/wifi/block-ack-frames.js';
import { Reason, Status } from '../../../../protocols/wifi/management.js';
import type { Spawned } from '../../../kernel/spawner.js';
import type { LinkJournal } from '../link-journal.js';
import type { ReceivedFrame } from '../received-frame.js';
import type { ReceiverContext } from '../receiver-context.js';
import type { WindowEvidence } from '../reception.js';
import { ReorderWindow } from './reorder-window.js';

/** Rounding must not leave a timer a hair short of its deadline, to be set again for no time. */
const TIME_TOLERANCE_MS = 5e-4;

/** The receiving side of one TID's agreement: its chart, and the window that the chart opens. */
export class Recipient {
  readonly #actor: Spawned<typeof blockAckRecipientMachine>;
  #window: ReorderWindow | undefined;

  constructor(
    private readonly context: ReceiverContext,
    private readonly journal: LinkJournal,
    private readonly tid: number,
    private readonly forward: (frame: ReceivedFrame) => void,
  ) {
    const peer = formatAddress(journal.transmitter);
    this.#actor = context.actors.spawn(
      `recipient:${context.name}:${peer}:${tid}`,
      blockAckRecipientMachine,
      { peer, tid, infers: context.settings.infers },
      (output) => this.#obey(output),
    );
  }

  get isActive(): boolean {
    return this.#window !== undefined;
  }

  requested({ token, start, size, inactivityMs }: AddbaRequest): void {
    const hasRoom = this.context.reorderPool.free > 0;
    this.#actor.send({ type: 'agreement.requested', token, start, size, inactivityMs, hasRoom });
  }

  answered({ status, size, inactivityMs }: AddbaResponse): void {
    const accepted = status === Status.success;
    if (this.isActive)
      this.#actor.send({ type: 'agreement.answered', accepted, size, inactivityMs });
    else if (accepted) this.#assume({ size, inactivityMs });
  }

  /** A BlockAck with a bitmap of this size shows that there is an agreement. */
  infer(bitmapSize = 0): void {
    // Too large a window only waits longer; too small a one would drop frames.
    const size = Math.max(bitmapSize, DEFAULT_WINDOW);
    if (!this.#window) return this.#assume({ size, inactivityMs: 0 });
    this.#window.usedAt = this.context.actors.clock.now();
    if (size > DEFAULT_WINDOW && this.#window.size === DEFAULT_WINDOW) this.#window.resize(size);
  }

  end(cause: string): void {
    if (this.isActive) this.#actor.send({ type: 'agreement.ended', cause });
  }

  /** Passes the frame on: now, later or never. Says whether it is held. */
  offer(frame: ReceivedFrame): boolean {
    if (!this.#window) this.forward(frame);
    else if (this.#window.offer(frame) === 'held') {
      this.#timeHole();
      return true;
    }
    return false;
  }

  /** The sniffer has a frame of this number, and the receiver has not. */
  expect(sequence: number): void {
    this.#window?.begin(sequence);
  }

  inform(evidence: WindowEvidence): void {
    this.#window?.inform(evidence);
    this.#timeHole();
  }

  moveTo(start: number): void {
    this.#window?.moveTo(start);
  }

  releaseAll(): void {
    this.#window?.releaseAll();
  }

  stop(): void {
    this.#actor.stop();
  }

  #assume(terms: { size: number; inactivityMs: number }): void {
    const { settings, reorderPool } = this.context;
    if (!settings.infers || reorderPool.free === 0) return;
    if (this.tid <= MAX_AGREEMENT_TID) this.#actor.send({ type: 'agreement.inferred', ...terms });
  }

  #timeHole(): void {
    const { value } = this.#actor.getSnapshot();
    if (value === 'none' || value.active.window === 'timingHole' || !this.#window?.isHolding)
      return;
    const { settings, actors } = this.context;
    const releaseInMs = this.#window.oldest() + settings.reorderTimeoutMs - actors.clock.now();
    this.#actor.send({ type: 'window.held', releaseInMs });
  }

  #obey(output: RecipientOutput): void {
    const { context, tid } = this;
    const { size, inactivityMs } = this.#actor.getSnapshot().context;
    const now = context.actors.clock.now();
    switch (output.type) {
      case 'window.open': {
        context.reorderPool.free--;
        const terms = { tid, start: output.start, size };
        this.#window = new ReorderWindow(context, this.journal, terms, this.forward);
        const from = output.start === undefined ? '' : ` from ${output.start}`;
        return this.#note(output.inferred ? `in use${from}` : `requested${from}`, output.inferred);
      }
      case 'agreement.confirmed':
        this.#window?.resize(size);
        return this.#note(`agreed, window ${size}`);
      case 'window.close':
        this.releaseAll();
        this.#window = undefined;
        context.reorderPool.free++;
        return this.#note(`ended: ${output.cause}`);
      case 'window.overdue':
        this.#window?.releaseHeldSince(now - context.settings.reorderTimeoutMs + TIME_TOLERANCE_MS);
        return this.#timeHole();
      case 'agreement.checkUse': {
        const quietForMs = now - (this.#window?.usedAt ?? 0);
        if (quietForMs > inactivityMs - TIME_TOLERANCE_MS) return;
        return this.#actor.send({ type: 'agreement.used', quietForMs });
      }
      case 'agreement.answer': {
        const status = output.accepted ? Status.success : Status.declined;
        if (!output.accepted) {
          this.#note(`refused: ${tid > MAX_AGREEMENT_TID ? 'no such TID' : 'the pool is spent'}`);
        }
        return this.#send({
          action: 'response',
          token: output.token,
          tid,
          size,
          inactivityMs,
          status,
        });
      }
      case 'agreement.expired':
        return this.#send({ action: 'delete', tid, fromOriginator: false, reason: Reason.timeout });
    }
  }

  #note(text: string, inferred = false): void {
    this.journal.note('agreement', `TID ${this.tid} ${text}`, inferred);
  }

  #send(action: BlockAckAction): void {
    this.context.host.indicate({ type: 'agreement.send', peer: this.journal.transmitter, action });
  }
}
