import { assertEvent, assign, enqueueActions, setup } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import type { IbusMessage } from '../../../protocols/ibus/message.js';
import { type Send, sendMessage } from '../../ibus/events.js';
import type { Stopping } from '../../kernel/events.js';
import type { DisplayMessage, Displays, Settings } from '../display/events.js';
import { type Facts, isSame, onEach } from '../display/facts.js';
import { lineMessage } from '../display/line-text.js';
import type { Fact } from './events.js';
import { type ParkingText, parkingText } from './parking-text.js';

/** The on-board computer and the radio write over it, so it is written again. */
const REPEAT_EVERY_MS = 2_000;
/** Should this actor fail, an old distance must not stay. */
const MESSAGE_LASTS_MS = REPEAT_EVERY_MS + 1_000;
const FACT_TYPES = ['car.settings', 'car.displays', 'vehicle.coding', 'vehicle.parking'] as const;

type InputFact = Settings | Displays | Fact<'coding' | 'parking'>;

interface Picture {
  /** A high cluster shows text, and a low one a number. */
  cluster: string | number | null;
  display: ParkingText | null;
}

const BLANK: Picture = { cluster: null, display: null };

function pictureFor(facts: Facts<InputFact>): Picture {
  const where = facts['car.settings']?.settings.parking_distances ?? 'off';
  const { cluster, miles = false } = facts['vehicle.coding'] ?? {};
  const parking = facts['vehicle.parking'];
  const text = where !== 'off' && parking ? parkingText(parking, miles) : null;
  if (!text) return BLANK;
  // A single-line radio takes the same frames as a high cluster, so there the two are one display.
  const hasOwnLine = cluster === 'high' && facts['car.displays']?.kind !== 'radio';
  if (where === 'display' || !(hasOwnLine || cluster === 'low')) return { ...BLANK, display: text };
  return {
    cluster: hasOwnLine ? text.line : text.nearest,
    display: where === 'both' ? text : null,
  };
}

function clusterMessage(content: string | number, isCleared: boolean): IbusMessage {
  if (typeof content === 'string') return lineMessage('cluster', isCleared ? '' : content);
  const number = { type: 'clusterNumber', src: Address.NAV, dst: Address.IKE } as const;
  if (isCleared) return { ...number, scale: 'clear', digits: 0 };
  return content < 100
    ? { ...number, scale: 'ones', digits: content }
    : { ...number, scale: 'tens', digits: Math.floor(content / 10) };
}

/** Shows the parking sensors' distances for as long as they see something. */
export const parkingDisplayMachine = setup({
  types: {
    context: {} as { facts: Facts<InputFact>; shown: Picture },
    events: {} as InputFact | Stopping,
    emitted: {} as Send | DisplayMessage,
  },
  actions: {
    note: assign(({ context, event }) => {
      assertEvent(event, FACT_TYPES);
      return { facts: { ...context.facts, [event.type]: event } };
    }),
    forgetFacts: assign({ facts: {} }),
    draw: enqueueActions(({ context: { facts, shown }, enqueue }) => {
      const { cluster, display } = pictureFor(facts);
      enqueue.assign({ shown: { cluster, display } });
      const content = cluster ?? shown.cluster;
      if (content !== null) {
        const options = { priority: 'text', replace: 'parking.cluster' } as const;
        enqueue.emit(sendMessage(clusterMessage(content, cluster === null), options));
      }
      const message = { type: 'display.message', by: 'parking' } as const;
      if (display) {
        enqueue.emit({
          ...message,
          text: display.line,
          short: display.short,
          forMs: MESSAGE_LASTS_MS,
        });
      } else if (shown.display) enqueue.emit({ ...message, text: null });
    }),
  },
  guards: {
    isOutdated: ({ context }) => !isSame(context.shown, pictureFor(context.facts)),
    isBlank: ({ context }) => isSame(context.shown, BLANK),
  },
  delays: { repeat: REPEAT_EVERY_MS },
}).createMachine({
  id: 'parkingDisplay',
  context: { facts: {}, shown: BLANK },
  initial: 'blank',
  on: {
    ...onEach(FACT_TYPES, { actions: 'note' }),
    'system.stopping': { target: '.stopped', actions: ['forgetFacts', 'draw'] },
  },
  states: {
    blank: { always: { guard: 'isOutdated', target: 'showing' } },
    showing: {
      entry: 'draw',
      always: [
        { guard: 'isBlank', target: 'blank' },
        { guard: 'isOutdated', target: 'showing', reenter: true },
      ],
      after: { repeat: { target: 'showing', reenter: true } },
    },
    stopped: {},
  },
});
