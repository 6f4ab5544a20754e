import { filter, type Observable } from 'rxjs';

import type {
  ModuleEvent,
  ModuleEventOf,
  ModuleRequest,
  Outcome,
} from '../../../machines/module/events.js';
import { moduleLinkMachine } from '../../../machines/module/link.js';
import { UsageError } from '../../../protocols/kernel/failure.js';
import { Secret } from '../../../protocols/kernel/secret.js';
import {
  announcedLength,
  type AtCommand,
  type ControlCall,
  isControlCall,
} from '../../../protocols/module/calls.js';
import {
  checkedLine,
  formatCommand,
  parseCommand,
} from '../../../protocols/module/command-syntax.js';
import { seal } from '../../../protocols/module/sealed.js';
import type { Bridge } from '../../bridge.js';
import type { BridgeEvent } from '../../events.js';
import { type Exchange, Requests } from '../../kernel/requests.js';
import { LINK_ACTOR } from '../subsystem.js';
import { ModuleError } from './module-error.js';

export type Order = Omit<ModuleRequest, 'id'>;

const unavailable = ({ call }: Order, cause: string): ModuleError =>
  new ModuleError(call, { status: 'unavailable', lines: [], cause });

function requestIdOf(event: BridgeEvent): string | undefined {
  return event.type === 'module.reply' || event.type === 'module.transmit' ? event.id : undefined;
}

/** A line as typed, ready to be sent. Throws a `UsageError` for what would put the link out of step. */
export function typedOrder(line: string, data?: Uint8Array): Order {
  const call = parseCommand(checkedLine(line));
  if (data && call.name !== 'UNKNOWN' && data.length > announcedLength(call)) {
    throw new UsageError(
      `AT+${call.name} announces ${announcedLength(call)} bytes of data, but ${data.length} are given; correct the length`,
    );
  }
  return { call, verbatim: new Secret(line), data: data && seal(data) };
}

/** What the calls to a module are made of. */
export class LinkCalls {
  readonly #requests: Requests<BridgeEvent>;
  /** The module's reports carry no id, so each answers the oldest call that it fits. */
  readonly #usedReports = new WeakSet<BridgeEvent>();

  constructor(readonly bridge: Bridge) {
    this.#requests = new Requests(bridge, requestIdOf);
  }

  /** It completes at `close`. */
  get events(): Observable<ModuleEvent> {
    return this.#requests.events.pipe(
      filter((event): event is ModuleEvent => event.type.startsWith('module.')),
    );
  }

  stream<Type extends ModuleEvent['type']>(...types: Type[]): Observable<ModuleEventOf<Type>> {
    return this.events.pipe(
      filter((event): event is ModuleEventOf<Type> => types.includes(event.type as Type)),
    );
  }

  /** Checks the call, sends it, and rejects unless the module confirms it. */
  async call(call: AtCommand | ControlCall, data?: Uint8Array): Promise<Outcome> {
    if (!isControlCall(call)) formatCommand(call);
    return this.confirmed({ call, data: data && seal(data) });
  }

  /** Like `call`, with what `read` finds in the reply. */
  async ask<Value>(
    call: AtCommand | ControlCall,
    read: (outcome: Outcome) => Value | undefined,
    data?: Uint8Array,
  ): Promise<Value> {
    const outcome = await this.call(call, data);
    const value = read(outcome);
    if (value !== undefined) return value;
    const cause = 'the reply is not in the documented form';
    throw new ModuleError(call, { ...outcome, status: 'error', cause });
  }

  confirmed(order: Order): Promise<Outcome> {
    return this.#exchange(order, {
      onReply: (event) => (event.type === 'module.reply' ? event.outcome : undefined),
    });
  }

  /** For a command whose real answer is in reports, before its `CMDRSP:OK` or `withinMs` after it. */
  async reported<Answer>(
    call: AtCommand,
    withinMs: number,
    read: (report: BridgeEvent) => Answer | undefined,
  ): Promise<Answer> {
    formatCommand(call);
    let stage: 'queued' | 'sent' | 'confirmed' = 'queued';
    let answer: Answer | undefined;
    return this.#exchange(
      { call },
      {
        onReply: (event, { failAfter }) => {
          if (event.type === 'module.transmit') stage = 'sent';
          if (event.type === 'module.reply') {
            stage = 'confirmed';
            const cause = 'the module confirmed it, but never reported on it';
            failAfter(
              withinMs,
              () => new ModuleError(call, { ...event.outcome, status: 'timeout', cause }),
            );
          }
          return stage === 'confirmed' ? answer : undefined;
        },
        onReport: (event) => {
          if (stage === 'queued' || answer !== undefined || this.#usedReports.has(event))
            return undefined;
          answer = read(event);
          if (answer !== undefined) this.#usedReports.add(event);
          return stage === 'confirmed' ? answer : undefined;
        },
      },
    );
  }

  close(): void {
    this.#requests.close();
  }

  /** Rejects unless the module confirms the order. */
  async #exchange<Result>(
    order: Order,
    { onReply, onReport }: Exchange<BridgeEvent, Result>,
  ): Promise<Result> {
    const { bridge } = this;
    let isAnswered = false;
    const result = await this.#requests.ask({
      send: ({ id }) => {
        if (!bridge.actor(LINK_ACTOR)) throw unavailable(order, 'the link is not running');
        bridge.send({ type: 'module.request', request: { id, ...order } });
      },
      onReply: (event, request) => {
        if (event.type === 'module.reply') {
          if (event.outcome.status !== 'ok') throw new ModuleError(order.call, event.outcome);
          isAnswered = true;
        }
        return onReply?.(event, request);
      },
      onReport: (event, request) => {
        const hasRestarted = event.type === 'supervisor.restart' && event.actor === LINK_ACTOR;
        // Not at once: the link may have answered it while it caught up, later in this turn.
        if (hasRestarted && !isAnswered && !this.#isQueued(request.id)) {
          request.failAfter(0, () => unavailable(order, 'the link crashed; try again'));
        }
        return onReport?.(event, request);
      },
    });
    if (result === undefined) throw unavailable(order, 'the module was closed');
    return result;
  }

  #isQueued(id: string): boolean {
    if (!this.bridge.actor(LINK_ACTOR)?.ref) return false;
    const { queue } = this.bridge.snapshot(LINK_ACTOR, moduleLinkMachine).context;
    return queue.some((request) => request.id === id);
  }
}
