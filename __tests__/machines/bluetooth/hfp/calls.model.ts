import { expect } from '@jest/globals';

import { MAX_CALLS } from '../../../../machines/bluetooth/hfp/call-list.js';
import * as machines from '../../../../machines/bluetooth/hfp/catalogue.js';
import { audio, bare, call, callState, completed, DOWN, kindsIn, UP } from './samples.js';

const listed = (index: number) => ({
  type: 'hfp.listedCall',
  call: call('active', { index, number: '1' }),
});
const indicators = (values) => ({ type: 'hfp.indicators', values });
const calls = (list) => ({ type: 'hfp.calls', calls: list });
const JOINED = call('active', { multiparty: true });
const ESTABLISHED = ['active', 'held', 'parked'];
const isDialling = (step) => kindsIn(step).some((kind) => /dial/i.test(kind));

export const models = [
  {
    machine: machines.hfpCallListMachine,
    events: [
      ...[
        UP,
        DOWN,
        listed(1),
        completed('listCalls'),
        completed('listCalls', 'error'),
        completed('hold'),
      ],
      ...[{ callSetup: 1 }, { callHeld: 1 }].map(indicators),
      ...['hfp.caller', 'hfp.waitingCaller'].map((type) => ({ type, number: '1' })),
      { type: 'hfp.responseHold', action: 'hold' },
      { type: 'phonebook.found', number: '1', name: 'Home' },
    ],
    leads: [[UP, ...Array.from({ length: MAX_CALLS }, (_, at) => listed(at + 2))]],
    rests: ['offline', 'online.settled.quiet'],
    check({ before, after, sent }) {
      const { calls: known } = after.context;
      expect(new Set(known.map(({ index }) => index)).size).toBe(known.length);
      if (after.matches('offline')) expect(known).toEqual([]);
      else expect(sent('hfp.calls').at(-1)?.calls ?? before.context.calls).toEqual(known);
    },
  },
  {
    machine: machines.callMachine,
    events: [
      ...['incoming', 'dialling', 'alerting', 'active', 'held', 'waiting', 'parked'].map((status) =>
        calls([call(status)]),
      ),
      ...[undefined, [], [JOINED], [JOINED, call('held')], [call('active'), call('held')]].map(
        calls,
      ),
      ...bare(
        'call.answer',
        'call.reject',
        'call.hangUp',
        'call.redial',
        'call.swap',
        'call.merge',
      ),
      ...[
        { type: 'call.dial', number: '1' },
        { type: 'call.dialMemory', location: 1 },
      ],
      ...[{ type: 'call.sendTones', digits: '1' }, completed('dial', 'busy')],
    ],
    rests: [
      'unavailable',
      'idle',
      'incoming',
      'dialling',
      'alerting',
      'active',
      'multiparty',
      'held',
      'waiting',
    ],
    check(step) {
      const { before, event, after, sent } = step;
      const kinds = kindsIn(step);
      if (event.type === 'hfp.calls' && !after.matches('placing'))
        expect(sent('call.state')).toMatchObject([{ phase: after.value }]);
      if (!event.type.startsWith('call.')) expect(kinds).toEqual([]);
      if (before.matches('placing')) expect(kinds.filter((kind) => kind !== 'hangUp')).toEqual([]);
      // HFP 1.7, 4.13 to 4.28: each command is for its own state of the calls.
      const statuses = before.context.calls.map(({ status }) => status);
      if (kinds.includes('answer')) expect(statuses).toContain('incoming');
      if (kinds.includes('tone')) expect(statuses).toContain('active');
      if (kinds.includes('responseHold')) expect(statuses).toContain('parked');
      if (kinds.includes('hold')) expect(statuses).not.toEqual([]);
      if (isDialling(step))
        expect(statuses.filter((status) => !ESTABLISHED.includes(status))).toEqual([]);
      if (isDialling(step) && before.matches('idle')) expect(after.value).toBe('placing');
      if (before.matches('placing') && event.calls?.length === 0)
        expect(after.value).toBe('placing');
      if (event.type === 'call.reject' && !before.matches('incoming'))
        expect(kinds).not.toContain('hangUp');
    },
  },
  {
    machine: machines.callSoundMachine,
    events: [
      ...['idle', 'incoming', 'active'].map(callState),
      ...['connected', 'disconnected'].map(audio),
      ...[true, false].flatMap((on) => [
        { type: 'assistant.state', active: on },
        { type: 'hfp.voiceActivity', audible: on },
      ]),
    ],
    leads: [[audio('connected')]],
    rests: [
      'devices.closed',
      'devices.ringTone',
      'devices.conversation.linked',
      'devices.prompt.cutOff',
      'samples.notDue',
      'samples.checked',
    ],
    check({ after, sent }) {
      const { statuses, hasAssistant, hasLink } = after.context;
      const isSpeaking = hasAssistant || statuses.includes('active');
      const isOpen = after.matches('devices.conversation');
      if (hasLink || !isSpeaking) expect(isOpen).toBe(isSpeaking);
      for (const { microphone } of sent('hfp.sound')) expect(microphone).toBe(isOpen);
    },
  },
  {
    machine: machines.assistantMachine,
    events: [
      ...['idle', 'active'].map(callState),
      ...bare('assistant.start', 'assistant.stop'),
      ...[true, false].map((active) => ({ type: 'hfp.voiceRecognition', active })),
      ...[completed('voiceRecognition', 'error'), audio('disconnected')],
    ],
    rests: ['unavailable', 'available.off'],
    check({ before, after, sent }) {
      const [was, is] = [before, after].map((snapshot) => snapshot.matches({ available: 'on' }));
      expect(sent('assistant.state').map(({ active }) => active)).toEqual(was === is ? [] : [is]);
      if (before.matches('unavailable')) expect(sent('hfp.send')).toEqual([]);
    },
  },
];
