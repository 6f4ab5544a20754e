import { expect } from '@jest/globals';

import {
  hidDeviceMachine,
  hidHostMachine,
} from '../../../../machines/bluetooth/profiles/catalogue.js';
import {
  BOOT_KEYBOARD_DESCRIPTOR as descriptor,
  keyboardReport,
} from '../../../../protocols/bluetooth/profiles/keys.js';
import { A, adapter, B, closed, failure, up } from '../samples.js';

const from =
  (role) =>
  (message, channel = 'control', address = A) => ({
    type: `${role}.received`,
    address,
    channel,
    message,
  });
const [fromHost, fromDevice] = [from('hidDevice'), from('hidHost')];
const report = { kind: 'data', reportType: 'input', data: keyboardReport('space') };
const unplug = { kind: 'control', operation: 'unplug' };
const getReport = { kind: 'getReport', reportType: 'input', reportId: 1 };
const app = { name: 'Keys', subclass: 'keyboard', descriptor };
const registered = { type: 'server.changed', server: 'hid', offer: { profile: 'hidDevice', app } };

const hostCalls = [
  { type: 'hidHost.getReport', reportType: 'input' },
  { type: 'hidHost.getReport', reportType: 'input', reportId: 256 },
  { type: 'hidHost.setReport', reportType: 'output', data: Uint8Array.of(1, 0) },
  { type: 'hidHost.setReport', reportType: 'sideways' },
  { type: 'hidHost.getProtocol' },
  { type: 'hidHost.setProtocol', protocol: 'boot' },
  { type: 'hidHost.setProtocol', protocol: 'shoe' },
  { type: 'hidHost.sendData', data: Uint8Array.of(1, 0) },
  { type: 'hidHost.unplug' },
].map((call) => ({ ...call, address: A }));

export const models = [
  {
    machine: hidDeviceMachine,
    events: [
      ...[registered, { type: 'server.closed', server: 'hid' }],
      ...[up('hidDevice', A), up('hidDevice', B), closed('hidDevice', A)],
      ...[A, B].map((address) => ({ type: 'hidDevice.connect', address })),
      ...[keyboardReport(), Uint8Array.of(9)].map((data) => ({
        type: 'hidDevice.sendReport',
        data,
      })),
      ...['successful', 'unknown'].map((response) => ({ type: 'hidDevice.respond', response })),
      { type: 'hidDevice.unplug' },
      { type: 'hidDevice.changed', cable: A, protocol: 'report', idleRate: 0 },
      ...[fromHost(getReport), fromHost(getReport, 'control', B), fromHost(report, 'interrupt')],
      ...[fromHost(unplug), fromHost({ kind: 'control', operation: 'suspend' })],
      fromHost({ kind: 'setProtocol', protocol: 'boot' }),
    ],
    leads: [
      [registered, up('hidDevice', A), fromHost(getReport)],
      [registered, up('hidDevice', A), closed('hidDevice', A)],
    ],
    rests: ['unregistered', 'registered.disconnected', 'registered.connected.idle'],
    check({ before, event, sent }) {
      for (const { address } of sent('hid.send')) expect(address).toBe(before.context.host);
      for (const { address } of sent('bluetooth.forget'))
        expect(address).toBe(before.context.cable);
      const isRequest =
        /^(get|set)/.test(event.message?.kind ?? '') && event.address === before.context.host;
      if (isRequest && before.matches({ registered: 'connected' })) {
        expect(sent('hid.send').length + sent('hidDevice.request').length).toBe(1);
      }
    },
  },
  {
    machine: hidHostMachine,
    inputs: [{ address: A }],
    events: [
      ...[adapter(), up('hidHost'), closed('hidHost'), failure('hidHost.getReport')],
      ...hostCalls,
      { type: 'hidHost.described', info: { descriptor } },
      { type: 'hidHost.protocol', protocol: 'boot' },
      ...[fromDevice(report), fromDevice(report, 'interrupt'), fromDevice(unplug)],
      ...['successful', 'notReady'].map((result) => fromDevice({ kind: 'handshake', result })),
    ],
    rests: ['disconnected', 'connected.idle'],
    check({ before, event, after, sent }) {
      const isWaiting = (snapshot) => snapshot.matches({ connected: 'awaitingResponse' });
      if (isWaiting(before) && !isWaiting(after) && event.type !== 'bluetooth.failed') {
        const outcomes = [...sent('bluetooth.done'), ...sent('bluetooth.failed')];
        expect(outcomes.map(({ call }) => call)).toEqual([before.context.request.type]);
      }
      expect(sent('hidHost.unplugged').length).toBe(sent('bluetooth.forget').length);
    },
  },
];
