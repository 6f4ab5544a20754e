import type { PhoneAction } from '../bluetooth/hfp/events.js';
import type { PlayerAction } from '../bluetooth/player.js';
import type { DriverEvent } from '../car/events.js';
import type { Action } from './journal.js';
import { literal } from './literal.js';

const call = (path: string, ...values: unknown[]): string =>
  `${path}(${values.flatMap((value) => (value === undefined ? [] : literal(value))).join(', ')})`;

/** The call of `dashbridge/testing` that sends the same event, where it has one. */
function handleCall({ target, event: sent }: Action): string | undefined {
  const event = sent as DriverEvent | PhoneAction | PlayerAction;
  switch (event.type) {
    case 'sim.turnKey':
      return call('car.ignition', event.position);
    case 'sim.wheel':
      return call(
        `car.wheel.${event.forMs === undefined ? 'tap' : 'hold'}`,
        event.key,
        event.forMs,
      );
    case 'sim.select':
      return call('car.radio.select', event.source);
    case 'sim.radioKey':
      return call('car.radio.press', event.key);
    case 'sim.midKey':
      return call('car.mid.press', event.key);
    case 'sim.monitorKey':
      return call('car.monitor.press', event.key);
    case 'sim.knob':
      return event.push ? undefined : call('car.monitor.turn', event.steps);
    case 'sim.openPage':
      return call('car.monitor.open', event.page);
    case 'sim.call.ring':
      return call('phone.calls.ring', { ...event, type: undefined });
    case 'sim.call.pickUp':
      return call('phone.calls.pickUp');
    case 'sim.call.hangUp':
      return call('phone.calls.hangUp', event.index);
    case 'player.play':
    case 'player.pause':
    case 'player.next':
    case 'player.previous':
      return target === 'phonePlayer' ? call(`phone.${event.type}`) : undefined;
    default:
      return undefined;
  }
}

/** An action as a test would write it. */
export function phraseFor(action: Action): string {
  const { system, target, event } = action;
  const plain = call(`${system}.${target === undefined ? 'send' : 'sendTo'}`, target, event);
  return (system === 'world' ? handleCall(action) : undefined) ?? plain;
}
