import { expect } from '@jest/globals';

import * as bluetooth from '../../../../machines/bluetooth/catalogue.js';
import { Secret } from '../../../../protocols/kernel/secret.js';
import { A, adapter, B, callsOf, devices, failure, noAdapter } from '../samples.js';

const gapCalls = bluetooth.adapterMachine.events
  .filter((type) => /^(gap|a2dp)\.|forget/.test(type))
  .map((type) => ({
    ...{ type, address: A, name: 'BMW', uuid: '110b' },
    ...{ eir: {}, channels: [], sampleRates: [] },
  }));
const asked = (kind, address = A) => ({ type: 'stack.asked', address, kind });
const windowOpens = { type: 'pairing.window', open: true };

export const models = [
  {
    machine: bluetooth.adapterMachine,
    inputs: [{ name: 'BMW' }],
    events: [
      ...[true, false].map((powered) => ({ type: 'stack.adapter', adapter: { powered } })),
      { type: 'stack.adapter', problem: 'None here' },
      ...['bluetooth.enable', 'bluetooth.disable'].map((type) => ({ type, profile: 'link' })),
      ...[adapter(['link']), devices('phone'), ...gapCalls],
    ],
    rests: ['absent', 'ready'],
    check({ event, after, emitted, sent }) {
      expect(after.context.adapter?.powered ?? false).toBe(after.matches('ready'));
      if (!gapCalls.includes(event)) return;
      expect(emitted).toHaveLength(1);
      if (!after.matches('ready')) expect(sent('bluetooth.failed')[0].error).toBe('invalid-state');
    },
  },
  {
    machine: bluetooth.discoveryMachine,
    events: [
      ...[adapter(), noAdapter, failure('gap.inquire'), { type: 'gap.cancelDiscovery' }],
      ...[{ maxResponses: 2 }, { length: 0 }].map((limits) => ({
        type: 'gap.startDiscovery',
        ...limits,
      })),
      ...[A, B].map((address) => ({ type: 'stack.sighted', address })),
      { type: 'gap.discovery', searching: true },
    ],
    rests: ['stopped'],
    check(step) {
      const { before, after, sent } = step;
      if (before.matches('started') && after.matches('stopped')) {
        expect(callsOf(step)).toEqual([{ type: 'gap.stopInquiry' }]);
      }
      for (const { address } of sent('gap.found'))
        expect(before.context.found).not.toContain(address);
    },
  },
  {
    machine: bluetooth.pairingWindowMachine,
    events: [
      ...[adapter(), noAdapter, devices('phone', A), devices('phone'), failure('gap.setPairable')],
      ...['pairing.open', 'pairing.close', 'pairing.finished'].map((type) => ({ type })),
    ],
    leads: [[adapter(), devices('phone', A)]],
    rests: [
      'unavailable',
      'available.deciding',
      'available.closed',
      'available.open.forFirstPhone',
    ],
    check(step) {
      const opens = callsOf(step).some(({ pairable }) => pairable);
      if (opens && step.after.context.hasPhone) expect(step.event.type).toBe('pairing.open');
    },
  },
  {
    machine: bluetooth.pairingMachine,
    events: [
      ...[adapter(), noAdapter, windowOpens, failure('gap.authenticate')],
      ...[A, 'nonsense'].map((address) => ({ type: 'bluetooth.pair', address })),
      ...[asked('confirm'), asked('show'), asked('passkey'), asked('confirm', B)],
      { type: 'stack.paired', address: A },
      ...[{ accept: false }, { accept: true }, { accept: true, code: new Secret('1') }].map(
        (reply) => ({ type: 'pairing.reply', ...reply }),
      ),
      { type: 'pairing.setPolicy', capability: 'displayYesNo', confirm: 'ask' },
    ],
    leads: [[adapter(), windowOpens]],
    rests: ['idle'],
    check(step) {
      const { before } = step;
      for (const { address } of callsOf(step).filter(({ accept }) => accept)) {
        if (before.matches('idle')) expect(before.context.windowIsOpen).toBe(true);
        else expect(address).toBe(before.context.address);
      }
    },
  },
];
