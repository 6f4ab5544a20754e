import { expect } from '@jest/globals';

import { moduleLinkMachine } from '../../../machines/module/catalogue.js';
import { request } from '../../../machines/module/events.js';
import { MAX_QUEUED_COMMANDS } from '../../../machines/module/link.js';
import { Secret } from '../../../protocols/kernel/secret.js';

const OPENED = { type: 'module.portOpened', fresh: true };
const LOST = { type: 'module.portLost', reason: 'The adapter was pulled out' };
const TOO_LONG = { type: 'module.lineTooLong' };
const RESET = request('reset', { name: 'RST' });
const STATUS = request('status', { name: 'WIFISTATUS' });
const SEND = {
  type: 'module.request',
  request: { id: 'send', call: { name: 'IPSEND', socket: 1 }, data: new Secret('00') },
};
const result = (answers?) => ({
  type: 'module.result',
  outcome: { status: 'ok', lines: [] },
  answers,
});
const idsOf = (list) => list.map(({ id }) => id);

/** Longer queues and higher counts are more of the same, so the search is kept from them. */
function events({ value, context: { queue, counters, attempts, probesFirst } }) {
  if (counters.lateAnswers + counters.overlongLines + counters.refusedCommands > 0) return [];
  if (queue.length > 2) return [STATUS, LOST];
  if (value === 'opening') return [STATUS, LOST, OPENED, { ...OPENED, fresh: false }, TOO_LONG];
  if (probesFirst || attempts > 1) return [result('VERSION'), STATUS];
  return [
    ...[[STATUS, RESET, SEND], [STATUS], []][queue.length],
    ...[LOST, result(), result('VERSION'), result('WLMAC')],
    { type: 'module.readyForData' },
    { type: 'module.data', data: Uint8Array.of(1), prefix: '' },
  ];
}

export const models = [
  {
    machine: moduleLinkMachine,
    inputs: [{ probesFirst: false }, { probesFirst: true }],
    events,
    leads: [[OPENED, ...Array(MAX_QUEUED_COMMANDS).fill(STATUS)]],
    rests: ['open.ready.idle'],
    check({ before, event, after, sent }) {
      const [replies, transmitted] = [sent('module.reply'), sent('module.transmit')];
      const { queue } = before.context;
      const isBusy = before.matches('open.ready.busy');

      // Each request gets one reply, in order. Only one refused for lack of room jumps the queue.
      const asked = event.type === 'module.request' ? [event.request] : [];
      const owed = queue.length < MAX_QUEUED_COMMANDS ? [...queue, ...asked] : [...asked, ...queue];
      expect(idsOf([...replies, ...after.context.queue])).toEqual(idsOf(owed));
      expect(after.context.queue.length).toBeLessThanOrEqual(MAX_QUEUED_COMMANDS);
      if (after.matches('open.ready.idle')) expect(after.context.queue).toEqual([]);

      // One command is in flight.
      expect(transmitted.length).toBeLessThanOrEqual(1);
      if (isBusy && replies.length === 0) expect(transmitted).toEqual([]);
      if (!after.matches('open') || after.matches('open.recovering.starvingDataPhase'))
        expect(transmitted).toEqual([]);
      for (const { data } of sent('module.transmitData')) {
        expect(before.matches('open.ready.busy.commandSent')).toBe(true);
        expect(data).toBe(queue[0].data);
      }

      // A late answer is nobody's.
      if (event.type === 'module.result' && !isBusy && !before.matches('open.restarting'))
        expect(replies).toEqual([]);
      if (isBusy && event.answers && event.answers === before.context.probe)
        expect(replies).toEqual([]);
    },
  },
];
