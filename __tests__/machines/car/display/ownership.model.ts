import { expect } from '@jest/globals';

import * as display from '../../../../machines/car/display/catalogue.js';
import { MAX_QUESTIONS } from '../../../../machines/car/display/detection.js';
import { fromHex, toHex } from '../../../../protocols/kernel/hex.js';
import { timer } from '../../../models/model.js';
import { heard, KEY_OFF, KEY_ON, messagesSent } from '../vehicle/model-events.js';
import { DESELECTED, displays, SELECTED } from './model-events.js';

const AWAKE = { type: 'ibus.state', state: 'awake' };
const [TV_ON, TV_OFF] = ['01', '00'].map((on) => heard(`3B 68 4E ${on} 00`));
const [CAMERA_ON, CAMERA_OFF] = ['11 12', '12 11'].map((data) => heard(`ED F0 4F ${data}`));
const TO_NAVIGATION = ['3B 68 45 91', 'F0 FF 48 34', '3B FF 20 02 01', 'C0 FF 20 08 E0 C0'].map(
  heard,
);
const [PLAY, SKIP, SEEK] = ['03 00', '0A 00', '04 01'].map((data) => heard(`68 18 38 ${data}`));
const [CHANGER_TITLE, ...OTHER_TITLES] = ['CDC 1-01', 'FM 99.1', 'EUROPA', 'TRAFFIC'].map((text) =>
  heard(`68 3B 23 62 10 "${text}"`),
);
const [DISPLAY_KEY, RADIO_HIDES, TELEPHONE, TONE_MENU, OTHER_CALL] = [
  'F0 68 48 30',
  '68 3B 46 01',
  '3B FF 20 02 0C',
  '68 3B 37 D0',
  'C8 E7 2C 35',
].map(heard);
const OTHER_FRAMES = [
  '3B 68 45 10',
  '68 3B 46 08',
  'C0 FF 20 02 8F 00',
  'C8 E7 2C 10',
  'F0 FF 47 00 38',
  'C0 68 31 E0 00 00',
  '68 3B 21 60 00 00 41',
].map(heard);
const CLAIM = { type: 'screen.claim', by: 'video', active: true };
const PLAYING = [AWAKE, displays('monitor'), SELECTED];
const AT_REST = {
  radioTitle: 'unprompted',
  foreground: { audio: 'steady' },
  overlay: 'none',
  tv: 'off',
  car: 'settled',
};

/** The regions hardly depend on each other, so the search goes on only while at most one has moved. */
function screenEvents(snapshot) {
  const { facts } = snapshot.context;
  if (!facts['car.changer']) return [];
  const moved = Object.entries(AT_REST).filter(
    ([region, state]) => !snapshot.matches({ [region]: state }),
  );
  if (
    moved.length > 1 ||
    Object.keys(facts).length > PLAYING.length ||
    !facts['car.changer'].selected
  )
    return snapshot.matches({ overlay: 'radioText' }) ? OTHER_TITLES : [];
  return [
    ...[
      TV_ON,
      TV_OFF,
      CAMERA_ON,
      CAMERA_OFF,
      ...TO_NAVIGATION,
      PLAY,
      SKIP,
      SEEK,
      CHANGER_TITLE,
      ...OTHER_TITLES,
    ],
    ...[DISPLAY_KEY, RADIO_HIDES, TELEPHONE, TONE_MENU, OTHER_CALL, ...OTHER_FRAMES],
    ...[KEY_OFF, DESELECTED, CLAIM, { type: 'screen.radioInBackground', active: true }],
  ];
}

const frameFrom = (hex) => ({ type: 'ibus.traffic', kind: 'received', frame: fromHex(hex) });
const [GRAPHICS, MID] = ['3B 04 BF 02 01 83', 'C0 04 BF 02 01 78'].map(frameFrom);
const RADIO_TO_IRIS = frameFrom('68 03 E0 01 8A');
const STRAY = frameFrom('C0 04 68 22 00 8E');
const OLD_TITLE = heard('68 3B 23 C4 20 "CD 1-01"');
const reply = (text) => heard(`3B 3F A0 ${toHex(Buffer.from(text))}`);
const identity = (index, software) =>
  reply(`${'0'.repeat(11)}${index}${'0'.repeat(16)}${software}`);

function detectionEvents(snapshot) {
  if (snapshot.matches({ graphics: 'unheard' }))
    return [
      KEY_ON,
      KEY_OFF,
      GRAPHICS,
      MID,
      STRAY,
      RADIO_TO_IRIS,
      OLD_TITLE,
      { type: 'vehicle.coding' },
    ];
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
    leads: [PLAYING, [...PLAYING, KEY_OFF, KEY_ON]],
    rests: [
      ...['audio.steady', 'navigation', 'telephone'].map((state) => `foreground.${state}`),
      ...[
        'radioTitle.unprompted',
        'overlay.none',
        'overlay.otherTelephone',
        'tv',
        'car.settled',
        'owner',
      ],
    ],
    check({ before, event, after, emitted }) {
      const [was, { reported, facts }] = [before.context.reported, after.context];
      const { owner } = reported;
      if (owner !== was.owner) expect(emitted.at(-1)).toEqual({ type: 'car.screen', ...reported });
      if (owner === 'bridge') expect(facts['car.changer'].selected).toBe(true);
      if (event === TV_ON || event === CAMERA_ON) expect(owner).toBe('tv');
      if ([...TO_NAVIGATION, TONE_MENU, OTHER_CALL].includes(event))
        expect(owner).not.toBe('bridge');
      // The radio's own word wins the screen back from every state, unless a key has prompted it.
      const isPrompted = !before.matches({ radioTitle: 'unprompted' });
      if (event === CHANGER_TITLE && !isPrompted) expect(owner).toBe('bridge');
      if (event === PLAY && !before.matches({ radioTitle: 'seeking' }))
        expect(owner).toBe('bridge');
      if (event === SKIP && (was.owner === 'navigation' || was.owner === 'tv'))
        expect(owner).toBe(was.owner);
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
      if (event === STRAY && before.context.searched && before.context.suspected.length === 0)
        expect(sent('car.displays')).toEqual([]);
      if (event === RADIO_TO_IRIS) expect(sent('car.displays')).toEqual([]);
      for (const { type, job } of messagesSent(sent))
        expect(['ping', 'identify', 'readSystem']).toContain(job ?? type);
    },
  },
];
