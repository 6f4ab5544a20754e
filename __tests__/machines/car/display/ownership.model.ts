import { expect } from '@jest/globals';

import * as display from '../../../../machines/car/display/catalogue.js';
import { MAX_QUESTIONS } from '../../../../machines/car/display/detection.js';
import { fromHex, toHex } from '../../../../protocols/kernel/hex.js';
import { timer } from '../../../models/model.js';
import { heard, KEY_OFF, KEY_ON, messagesSent } from '../vehicle/model-events.js';
import { DESELECTED, displays, SELECTED, TV } from './model-events.js';

const AWAKE = { type: 'ibus.state', state: 'awake' };
const [TV_ON, TV_OFF] = ['01', '00'].map((on) => heard(`3B 68 4E ${on} 00`));
const [CAMERA_ON, CAMERA_OFF] = ['11 12', '12 11'].map((data) => heard(`ED F0 4F ${data}`));
const TO_NAVIGATION = [
  '3B 68 45 91',
  'F0 FF 48 34',
  '3B FF 20 02 01',
  'C0 FF 20 08 00 00',
  '68 3B 46 01',
].map(heard);
const TO_AUDIO = ['3B 68 45 10', 'F0 68 48 30', 'C0 FF 20 20 B2 00'].map(heard);
const TO_TELEPHONE = ['3B FF 20 02 0C', 'C0 FF 20 20 8E 00'].map(heard);
const [TONE_MENU, TONE_MENU_CLOSED] = ['68 3B 37 D0', '68 3B 46 08'].map(heard);
const RECALLED = [
  TV,
  ...['navigation', 'telephone'].map((owner) => ({ type: 'car.screen', owner })),
];
const CLAIM = { type: 'screen.claim', by: 'video', active: true };

/** Its own retained fact comes only at a restart. What is behind a picture is explored sparingly. */
function screenEvents(snapshot) {
  if (snapshot.matches({ owner: 'starting' }))
    return snapshot.matches({ tv: 'off', foreground: 'audio' }) ? RECALLED : [];
  if (!snapshot.context.facts['ibus.state']) return [];
  const picture = [TV_ON, TV_OFF, CAMERA_ON, CAMERA_OFF];
  if (['video', 'nobody'].includes(snapshot.context.owner)) return [KEY_ON];
  if (!snapshot.matches({ tv: 'off' })) return [...picture, KEY_OFF, TO_AUDIO[0]];
  return [
    ...[...picture, ...TO_NAVIGATION, ...TO_AUDIO, ...TO_TELEPHONE, TONE_MENU, TONE_MENU_CLOSED],
    ...[KEY_OFF, SELECTED, DESELECTED, CLAIM],
  ];
}

const frameFrom = (hex) => ({ type: 'ibus.traffic', kind: 'received', frame: fromHex(hex) });
const [GRAPHICS, MID] = ['3B 04 BF 02 01 83', 'C0 04 BF 02 01 78'].map(frameFrom);
const RADIO_TO_IRIS = frameFrom('68 03 E0 01 8A');
const reply = (text) => heard(`3B 3F A0 ${toHex(Buffer.from(text))}`);
const identity = (index, software) =>
  reply(`${'0'.repeat(11)}${index}${'0'.repeat(16)}${software}`);

function detectionEvents(snapshot) {
  if (snapshot.matches({ graphics: 'unheard' }))
    return [KEY_ON, KEY_OFF, GRAPHICS, MID, RADIO_TO_IRIS, { type: 'vehicle.coding' }];
  return [
    KEY_ON,
    KEY_OFF,
    identity('01', '00'),
    identity('06', '40'),
    reply('BMWM01S'),
    heard('3B BF 02 01'),
  ];
}

export const models = [
  {
    machine: display.screenMachine,
    events: screenEvents,
    leads: [[AWAKE, displays('monitor'), SELECTED]],
    rests: [
      ...['audio', 'navigation', 'telephone'].map((state) => `foreground.${state}`),
      ...['tv', 'owner.decided'],
    ],
    check({ before, event, after, emitted }) {
      const [was, { owner, facts }] = [before.context.owner, after.context];
      expect(emitted).toEqual(owner === was ? [] : [{ type: 'car.screen', owner }]);
      if (owner === 'bridge') expect(facts['car.changer'].selected).toBe(true);
      if (event === KEY_OFF) expect(owner).toBe('nobody');
      if (event === TV_ON || event === CAMERA_ON) expect(owner).toBe('tv');
      if (TO_NAVIGATION.includes(event)) expect(owner).not.toBe('bridge');
      // Only the end of the TV's sound gives the screen back, if it is known to be on.
      const isEnd = event === TV_OFF || (event === CAMERA_OFF && !before.matches({ tv: 'on' }));
      if (was === 'tv' && event !== KEY_OFF) expect(owner === 'tv').toBe(!isEnd);
    },
  },
  {
    machine: display.detectionMachine,
    inputs: ['auto', 'mid'].map((kind) => ({ kind, layout: 'auto' })),
    events: detectionEvents,
    leads: [[GRAPHICS, ...Array(MAX_QUESTIONS).fill(timer('answer'))]],
    rests: ['search.parked', 'graphics.unheard', 'graphics.silent', 'graphics.identified'],
    check({ before, event, after, sent }) {
      const { configured, reported, questions } = after.context;
      expect(questions).toBeLessThanOrEqual(MAX_QUESTIONS);
      expect(sent('car.displays')).not.toContainEqual(before.context.reported);
      if (configured.kind !== 'auto') expect(reported.kind).toBe(configured.kind);
      else if (event === MID) expect(reported.kind).toBe('mid');
      else if (event === GRAPHICS) expect(reported.kind).toBe('monitor');
      if (event === RADIO_TO_IRIS) expect(sent('car.displays')).toEqual([]);
      for (const { type, job } of messagesSent(sent))
        expect(['ping', 'identify', 'readSystem']).toContain(job ?? type);
    },
  },
];
