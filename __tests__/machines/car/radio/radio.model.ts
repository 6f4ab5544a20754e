import { expect } from '@jest/globals';

import * as radio from '../../../../machines/car/radio/catalogue.js';
import { MAX_QUESTIONS } from '../../../../machines/car/radio/ignition.js';
import { timer } from '../../../models/model.js';
import { heard, KEY_OFF, KEY_ON, messagesSent, settings } from '../vehicle/model-events.js';

const [AWAKE, ASLEEP] = ['awake', 'asleep'].map((state) => ({ type: 'ibus.state', state }));
const changer = (selected, paused = false) => ({ type: 'car.changer', selected, paused });
const [SELECTED, PAUSED, DESELECTED] = [changer(true), changer(true, true), changer(false)];
const asking = (data) => heard(`68 18 38 ${data}`);
const control = (action, on?) => ({ type: 'car.control', action, on });

const PLAYS_ON = ['03 00', '06 03', '0A 00'].map(asking);
/** The status and function with which each request must be answered. */
const ANSWERS = new Map([
  [asking('01 00'), ['stopped', 'silent']],
  [asking('02 00'), ['paused', 'paused']],
  ...PLAYS_ON.map((request) => [request, ['playing', 'playing']]),
  [asking('04 00'), ['seekingBack', 'playing']],
  [asking('04 01'), ['seekingForward', 'playing']],
  [asking('07 01'), ['playing', 'scan']],
  [asking('08 00'), ['playing', 'playing']],
  [asking('08 01'), ['playing', 'random']],
]);
const STATUS = asking('00 00');
const FROM_TESTER = heard('3F 18 38 00 00');
/** A DIN-size CD player takes the same requests. */
const FOR_OTHERS = ['68 76 38 03 00', '68 76 38 00 00', '68 FF 38 01 00'].map(heard);
const [RESUME, RELEASE_CHANGER] = [{ type: 'changer.resume' }, { type: 'changer.release' }];
const INFERRED = { type: 'car.ignition', position: 'accessory', inferred: true };
const PING = heard('68 18 01');
const RADIO_NEXT = asking('0A 00');
const [PRESS, HOLD, RELEASE] = ['01', '11', '21'].map((key) => heard(`50 68 3B ${key}`));
const [CALL, VIDEO, MUSIC] = ['call', 'video', 'music'].map((owner) => ({
  type: 'car.sound',
  owner,
}));
const PHONE = { type: 'bluetooth.phone', phone: { address: '00:AA:01:01:00:01' } };
const [PLAYING, SILENT] = ['playing', 'paused'].map((status) => ({ type: 'music.status', status }));

const isSeeking = (snapshot) =>
  ['forward', 'back'].some((playing) => snapshot.matches({ transport: { selected: { playing } } }));

export const models = [
  {
    machine: radio.changerMachine,
    inputs: [{ longStatus: false }],
    events: [
      ...[...ANSWERS.keys(), STATUS, ...FOR_OTHERS, FROM_TESTER, KEY_OFF, SELECTED, PAUSED],
      ...[RESUME, RELEASE_CHANGER, { type: 'car.displays', kind: 'radio', detected: true }],
    ],
    rests: [
      ...['requests', 'order', 'transport.stopped', 'transport.selected.paused'],
      ...['plain', 'scanning'].map((state) => `transport.selected.playing.${state}`),
    ],
    check({ before, event, after, sent }) {
      const answers = messagesSent(sent).map((answer) => [answer.status, answer.function]);
      // One status for each request that is addressed to the changer, and always to the radio.
      const isDue =
        (event.type === 'ibus.changerRequest' && event.dst === 0x18) || event === RESUME;
      expect(sent('ibus.send').map(({ priority }) => priority)).toEqual(isDue ? ['answer'] : []);
      for (const answer of messagesSent(sent))
        expect(answer).toMatchObject({ type: 'changerStatus', src: 0x18, dst: 0x68 });
      if (FOR_OTHERS.includes(event))
        expect([after.value, after.context]).toEqual([before.value, before.context]);
      // A radio that is off starts with its RND sign dark.
      if (event === KEY_OFF || event === RELEASE_CHANGER || (isDue && event.request === 'stop'))
        expect(after.value).toEqual({ requests: {}, order: 'straight', transport: 'stopped' });
      if (!before.matches({ order: 'random' }))
        expect(sent('car.control')).not.toContainEqual(control('shuffle', false));
      const keepsRandom = before.matches({ order: 'random' }) && PLAYS_ON.includes(event);
      if (keepsRandom) expect(answers).toEqual([['playing', 'random']]);
      else if (ANSWERS.has(event)) expect(answers).toEqual([ANSWERS.get(event)]);
      if (event === STATUS) expect(after.value).toEqual(before.value);
      if (event === KEY_OFF) expect(after.context.reported).toBe('stopped');
      if (isSeeking(before) && !isSeeking(after))
        expect(sent('car.control')).toContainEqual(control('endSeek'));
    },
  },
  {
    machine: radio.changerPresenceMachine,
    events: [
      PING,
      STATUS,
      heard('68 6A 01'),
      heard('68 BF 02 01'),
      AWAKE,
      ASLEEP,
      KEY_OFF,
      KEY_ON,
      INFERRED,
    ],
    rests: ['starting', 'parked'],
    check({ before, event, after, sent }) {
      const announces = messagesSent(sent).map(({ justStarted }) => justStarted);
      if (event === PING) expect(announces).toEqual([false]);
      else if (after.matches('parked')) expect(announces).toEqual([]);
      else if (event === KEY_ON && !before.matches('driving')) expect(announces).toEqual([true]);
      if (event === KEY_OFF) expect(after.value).toBe('parked');
      if (event.dst === 0x6a) expect(announces).toEqual([]);
    },
  },
  {
    machine: radio.ignitionMachine,
    events: [
      ...['00', '01', '03'].map((key) => heard(`80 BF 11 ${key}`)),
      AWAKE,
      ASLEEP,
      KEY_OFF,
      KEY_ON,
      PING,
      STATUS,
    ],
    leads: [[], [PING]].map((frames) => [
      AWAKE,
      ...frames,
      ...Array(MAX_QUESTIONS).fill(timer('answer')),
    ]),
    rests: ['unknown.listening', 'on', 'off', 'noCluster.radioSilent'],
    check({ before, event, after, sent }) {
      const { position, questions } = after.context;
      const isNews = position !== before.context.position && event.type !== 'car.ignition';
      const reports = sent('car.ignition').filter(({ inferred }) => !inferred);
      expect(reports).toEqual(isNews ? [{ type: 'car.ignition', position }] : []);
      // What a cluster has said is never overruled by a guess.
      if (position !== null) expect(sent('car.ignition')).toEqual(reports);
      expect(questions).toBeLessThanOrEqual(MAX_QUESTIONS);
      if (event.type === 'ibus.ignition') expect(position).toBe(event.position);
      if (position === 'off') expect(sent('ibus.send')).toEqual([]);
    },
  },
  {
    machine: radio.soundMachine,
    events: [true, false].flatMap((active) => [
      { type: 'telephone.engaged', engaged: active },
      { type: 'sound.claim', by: 'video', active },
    ]),
    rests: ['music', 'video', 'call'],
    check({ before, after, emitted }) {
      const { inCall, videoPlays } = after.context;
      const owner = (inCall && 'call') || (videoPlays && 'video') || 'music';
      const isNews = !before.matches(owner);
      expect(emitted).toEqual(isNews ? [{ type: 'car.sound', owner }] : []);
    },
  },
  {
    machine: radio.wheelMachine,
    events: [
      PRESS,
      HOLD,
      RELEASE,
      RADIO_NEXT,
      SELECTED,
      DESELECTED,
      { type: 'menu.browsing', active: true },
      { type: 'car.screen', owner: 'tv', inUse: true },
    ],
    rests: ['idle'],
    check({ before, event, after, emitted }) {
      // Whichever of wheel and radio reports a press first skips, and the other does not.
      const { facts } = before.context;
      const isFirstReport =
        (event === RELEASE && before.matches('pressed')) ||
        (event === RADIO_NEXT && before.context.reportsDue === 0 && !facts['car.screen']);
      const skip = facts['menu.browsing'] ? { type: 'menu.key', key: 'next' } : control('next');
      expect(emitted).toEqual(isFirstReport ? [skip] : []);
      if (facts['car.screen'] && before.matches('idle')) expect(after.value).toBe('idle');
    },
  },
  {
    machine: radio.musicMachine,
    events: [
      ...[SELECTED, PAUSED, KEY_OFF, KEY_ON, CALL, VIDEO, MUSIC, PHONE, PLAYING, SILENT],
      ...[
        control('next'),
        control('scan', true),
        control('scan', false),
        settings({ autoplay: false }),
        { type: 'changer.borrowed', active: true },
      ],
    ],
    leads: [[SELECTED, PHONE, PLAYING]],
    rests: ['unwanted', 'wanted.heard.plain', 'wanted.givingWay'],
    check({ before, event, after, sent }) {
      const isAudible = ({ context: { radioListens, borrowed, owner } }) =>
        radioListens && !borrowed && owner === 'music';
      const plays = sent('music.play').length > 0;
      if (plays) expect(isAudible(after)).toBe(true);
      if (sent('music.next').length > 0) expect(after.context.owner).toBe('music');
      if (isAudible(before) && !isAudible(after) && before.context.playing)
        expect(sent('music.pause')).toHaveLength(1);
      if (event === MUSIC && before.context.phone)
        expect(plays).toBe(before.matches({ wanted: { givingWay: 'toResume' } }));
    },
  },
];
