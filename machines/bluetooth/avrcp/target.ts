import { assertEvent, assign, emit, enqueueActions, not, setup } from 'xstate';

import {
  changedFields,
  hasField,
  IDLE_PLAYER,
  isVolume,
  type Key,
  MAX_VOLUME,
  type NotificationName,
  type Player,
} from '../../../protocols/bluetooth/avrcp.js';
import type { ConnectionChanged, ConnectionClosed, ConnectionId } from '../connection/events.js';
import { trackConnections } from '../connection/open-connections.js';
import { isAbout } from '../connection/profile-guards.js';
import { type Failed, failed } from '../outcome.js';
import { type CallStack, callStack } from '../stack-port.js';
import type {
  Notification,
  Registration,
  TargetChanged,
  TargetCommand,
  TargetReport,
  TargetRequest,
} from './events.js';

/** All that `avrcpTarget.setKeys` can choose from, and the choice at the start. */
export const ALLOWED_KEYS: readonly Key[] = [
  ...(['play', 'pause', 'stop', 'next', 'previous', 'fastForward', 'rewind'] as const),
  ...(['volumeUp', 'volumeDown', 'mute'] as const),
];
/** Likewise for `avrcpTarget.setNotifications`. */
export const ALLOWED_NOTIFICATIONS: readonly NotificationName[] = [
  'status',
  'track',
  'position',
  'volume',
];

function notify(
  { address, notification }: Registration,
  response: Notification['response'],
  player: Player,
): CallStack {
  const value = { [notification]: player[notification] };
  return callStack({ type: 'avrcpTarget.notify', address, notification, response, value });
}

function faultOf(command: TargetCommand): string | undefined {
  if (command.type === 'avrcpTarget.update') {
    return isVolume(command.player.volume ?? 0) ? undefined : `The volume is 0 to ${MAX_VOLUME}`;
  }
  const stranger =
    command.type === 'avrcpTarget.setKeys'
      ? command.keys.find((key) => !ALLOWED_KEYS.includes(key))
      : command.notifications.find((name) => !ALLOWED_NOTIFICATIONS.includes(name));
  return stranger && `The target cannot offer ${stranger}`;
}

/** The car's own player, as remote controls such as headphones see it. */
export const avrcpTargetMachine = setup({
  types: {
    context: {} as Omit<TargetChanged, 'type'> & {
      controllers: ConnectionId[];
    },
    events: {} as
      TargetCommand | TargetRequest | TargetChanged | ConnectionChanged | ConnectionClosed,
    emitted: {} as TargetReport | CallStack | Failed,
  },
  guards: {
    isAvrcp: ({ event }) => isAbout(event, 'avrcp'),
    hasController: ({ context }) => context.controllers.length > 0,
    passesFilter: ({ context, event }) =>
      event.type === 'stack.key' && context.keys.includes(event.key),
  },
  actions: {
    noteConnection: assign(({ context, event }) => {
      assertEvent(event, ['connection.changed', 'connection.closed']);
      const stays = ({ address }: Registration): boolean =>
        event.type === 'connection.changed' || address !== event.address;
      return {
        controllers: trackConnections(context.controllers, event),
        registrations: context.registrations.filter(stays),
      };
    }),
    recall: assign(({ event }) => {
      assertEvent(event, 'avrcpTarget.changed');
      const { type, ...known } = event;
      return known;
    }),
    choose: enqueueActions(({ event, enqueue }) => {
      assertEvent(event, ['avrcpTarget.setKeys', 'avrcpTarget.setNotifications']);
      const { type, ...choice } = event;
      const fault = faultOf(event);
      if (fault) enqueue.emit(failed(event, 'invalid-argument', fault));
      else enqueue.assign(choice);
    }),
    update: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'avrcpTarget.update');
      const fault = faultOf(event);
      if (fault) return enqueue.emit(failed(event, 'invalid-argument', fault));
      const player = { ...context.player, ...event.player };
      const changed = changedFields(context.player, player);
      const isDue = ({ notification }: Registration): boolean => changed.includes(notification);
      enqueue.emit(callStack({ type: 'avrcpTarget.publish', player }));
      for (const due of context.registrations.filter(isDue)) {
        enqueue.emit(notify(due, 'changed', player));
      }
      enqueue.assign({ player, registrations: context.registrations.filter((one) => !isDue(one)) });
    }),
    // AVRCP 1.6, section 6.15: the one who sets the volume is not notified of it.
    setVolume: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'stack.volume');
      enqueue.assign({ player: { ...context.player, volume: event.volume } });
      enqueue.emit({ ...event, type: 'avrcpTarget.volume' });
    }),
    register: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'stack.register');
      const { address, notification } = event;
      if (
        !context.notifications.includes(notification) ||
        !hasField(context.player, notification)
      ) {
        return enqueue.emit(
          callStack({ type: 'avrcpTarget.decline', address, what: notification }),
        );
      }
      const others = context.registrations.filter(
        (other) => other.address !== address || other.notification !== notification,
      );
      enqueue.assign({ registrations: [...others, { address, notification }] });
      enqueue.emit({ type: 'avrcpTarget.registered', address, notification });
      enqueue.emit(notify({ address, notification }, 'interim', context.player));
    }),
    reportKey: emit(({ event }) => {
      assertEvent(event, 'stack.key');
      return { ...event, type: 'avrcpTarget.key' as const };
    }),
    declineKey: emit(({ event }) => {
      assertEvent(event, 'stack.key');
      return callStack({ type: 'avrcpTarget.decline', address: event.address, what: event.key });
    }),
    report: emit(({ context: { controllers, ...known } }) => ({
      type: 'avrcpTarget.changed' as const,
      ...known,
    })),
  },
}).createMachine({
  id: 'avrcpTarget',
  context: {
    keys: [...ALLOWED_KEYS],
    notifications: [...ALLOWED_NOTIFICATIONS],
    player: { ...IDLE_PLAYER, volume: MAX_VOLUME },
    controllers: [],
    registrations: [],
  },
  initial: 'disconnected',
  on: {
    'connection.changed': { guard: 'isAvrcp', actions: 'noteConnection' },
    'connection.closed': { guard: 'isAvrcp', actions: ['noteConnection', 'report'] },
    'avrcpTarget.setKeys': { actions: ['choose', 'report'] },
    'avrcpTarget.setNotifications': { actions: ['choose', 'report'] },
    'avrcpTarget.update': { actions: ['update', 'report'] },
    'avrcpTarget.changed': {
      description: 'A program may give it an earlier report to carry on from.',
      actions: 'recall',
    },
  },
  states: {
    disconnected: { always: { guard: 'hasController', target: 'connected' } },
    connected: {
      always: { guard: not('hasController'), target: 'disconnected' },
      on: {
        'stack.key': [{ guard: 'passesFilter', actions: 'reportKey' }, { actions: 'declineKey' }],
        'stack.volume': { actions: ['setVolume', 'report'] },
        'stack.register': { actions: ['register', 'report'] },
      },
    },
  },
});
