import { blockAckOriginatorMachine } from '../../../../machines/wifi/block-ack-originator.js';
import { formatAddress } from '../../../../protocols/wifi/address.js';
import type { BlockAckAction } from '../../../../protocols/wifi/block-ack-frames.js';
import { Reason, Status } from '../../../../protocols/wifi/management.js';
import type { Spawned } from '../../../kernel/spawner.js';
import type { ReceiverContext } from '../receiver-context.js';
import type { Station } from '../stations/station.js';

const WANTED_TERMS = { size: 64, inactivityMs: 10_240 };

/** The sending side of one TID's agreement. */
export class Originator {
  readonly #actor: Spawned<typeof blockAckOriginatorMachine>;

  constructor(
    context: ReceiverContext,
    station: Station,
    tid: number,
    send: (action: BlockAckAction) => void,
  ) {
    const peer = formatAddress(station.address);
    this.#actor = context.actors.spawn(
      `originator:${context.name}:${peer}:${tid}`,
      blockAckOriginatorMachine,
      { peer, tid },
      (output) => {
        if (output.type === 'agreement.sendDelete') {
          return send({
            action: 'delete',
            tid,
            fromOriginator: true,
            reason: Reason.endOfAgreement,
          });
        }
        const start = station.sequences.peek(tid);
        send({ action: 'request', token: output.token, tid, start, ...WANTED_TERMS });
      },
    );
  }

  get isActive(): boolean {
    return this.#actor.getSnapshot().value === 'active';
  }

  noteTraffic(): void {
    if (this.#actor.getSnapshot().value === 'none') this.#actor.send({ type: 'agreement.wanted' });
  }

  receive(action: BlockAckAction): void {
    if (action.action === 'response') {
      const { token, size, status } = action;
      const accepted = status === Status.success;
      this.#actor.send({ type: 'agreement.responded', token, size, accepted });
    } else if (action.action === 'delete' && !action.fromOriginator) {
      this.#actor.send({ type: 'agreement.deleted' });
    }
  }

  /** Ends the agreement with a DELBA. */
  end(): void {
    this.#actor.send({ type: 'agreement.stop' });
  }

  stop(): void {
    this.#actor.stop();
  }
}
