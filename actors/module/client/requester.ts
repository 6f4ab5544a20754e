import type { Observable } from 'rxjs';

import type {
  ModuleEvent,
  ModuleEventOf,
  ModuleRequest,
  Outcome,
} from '../../../machines/module/events.js';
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
import { ModuleError } from './module-error.js';
import { LINK_ACTOR } from '../subsystem.js';

export type Order = Omit<ModuleRequest, 'id'>;

let requesters = 0;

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

/** Makes promises of the link's requests and replies. */
export class Requester {
  readonly #pending = new Map<string, (outcome: Outcome) => void>();
  readonly #name = `call${++requesters}`;
  readonly #subscription;
  #count = 0;

  constructor(readonly bridge: Bridge) {
    this.#subscription = bridge.bus
      .stream('module.reply', 'supervisor.crashed')
      .subscribe((event) => {
        if (event.type === 'module.reply') this.#pending.get(event.id)?.(event.outcome);
        else if (event.actor === LINK_ACTOR) this.#failAll('the link crashed; try again');
      });
  }

  stream<Type extends ModuleEvent['type']>(...types: Type[]): Observable<ModuleEventOf<Type>> {
    return this.bridge.bus.stream(...types) as Observable<ModuleEventOf<Type>>;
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

  async confirmed(order: Order): Promise<Outcome> {
    const outcome = await this.#outcomeOf(order);
    if (outcome.status !== 'ok') throw new ModuleError(order.call, outcome);
    return outcome;
  }

  close(): void {
    this.#subscription.unsubscribe();
    this.#failAll('the module was closed');
  }

  #outcomeOf(order: Order): Promise<Outcome> {
    return new Promise((resolve) => {
      const id = `${this.#name}.${++this.#count}`;
      this.#pending.set(id, (outcome) => {
        this.#pending.delete(id);
        resolve(outcome);
      });
      if (this.#subscription.closed) this.#failAll('the module was closed');
      else if (!this.bridge.actor(LINK_ACTOR)?.ref) this.#failAll('the link is not running');
      else this.bridge.send({ type: 'module.request', request: { id, ...order } });
    });
  }

  #failAll(cause: string): void {
    for (const settle of this.#pending.values())
      settle({ status: 'unavailable', lines: [], cause });
  }
}
