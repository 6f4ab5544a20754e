import { expect } from '@jest/globals';

import * as ibus from '../../../machines/ibus/catalogue.js';
import { MAX_RETRIES, SILENT_FRAMES } from '../../../machines/ibus/transceiver-setup.js';
import { isFrame } from '../../../protocols/ibus/frame.js';
import { fromHex } from '../../../protocols/kernel/hex.js';
import { timer } from '../../models/model.js';
import { KEY_OFF, modules } from '../car/vehicle/model-events.js';

const PING = fromHex('68 03 18 01 72');
const PONG = fromHex('18 04 68 02 00 76');
const ANNOUNCE = fromHex('18 04 FF 02 01 E0');

const data = (bytes) => ({ type: 'serial.data', bytes });
const framed = (frames, skippedBytes = 0) => ({ type: 'ibus.framed', frames, skippedBytes });
const [AWAKE, ASLEEP] = ['awake', 'asleep'].map((state) => ({ type: 'ibus.state', state }));
const [FROM_CAR, OWN] = ['received', 'sent'].map((kind) => ({
  type: 'ibus.traffic',
  kind,
  frame: PING,
}));
const ANSWER = { type: 'ibus.send', frame: PONG, priority: 'answer', tag: 'answer' };
const UNASKED = { type: 'ibus.send', frame: ANNOUNCE, replace: 'announce', tag: 'unasked' };
/** It locks an E46, and drives some other output of any other body module. */
const LOCK_JOB = { type: 'ibus.send', frame: fromHex('3F 05 00 0C 4F 01 78'), tag: 'lock' };
const WITHDRAW = { type: 'ibus.withdraw', prefix: 'announce' };
const CTS_LEVELS = [true, false, null].map((asserted) => ({ type: 'serial.cts', asserted }));
const GARBLED = data(PONG.with(1, 0x24));

const FIRST_WRITE = [AWAKE, timer('idleGap'), ANSWER];
const UNECHOED = [timer('firstEcho'), ANSWER];
const COLLIDED = [framed([], 1), timer('backOff')];

const isWriting = (snapshot) => snapshot.matches({ sender: { on: 'writing' } });
const held = ({ context: { queue, inFlight } }) => queue.length + (inFlight ? 1 : 0);

/** Only what matters in the state at hand, and only for the first frames, to keep the search short. */
function transceiverEvents(snapshot) {
  const { inFlight, cameBack, counters, cts, parked } = snapshot.context;
  const { sent, received, heldBack, timedOut, collisions } = counters;
  if (received + heldBack + timedOut + collisions > 0) return [];
  if (snapshot.matches({ sender: 'off' })) return [AWAKE, UNASKED, modules(null, null)];
  if (snapshot.matches({ sender: { on: { waiting: 'forCts' } } })) return [GARBLED, ...CTS_LEVELS];
  if (inFlight) {
    const bytes = cameBack.length === 0 ? [GARBLED] : [];
    return cts || parked ? [] : [...bytes, ASLEEP, framed([inFlight.frame]), framed([], 1)];
  }
  if (cts || sent > 0) return held(snapshot) === 0 && sent <= 1 ? [ANSWER] : [];
  if (held(snapshot) === 0) return [ANSWER, UNASKED, KEY_OFF, framed([PING])];
  return held(snapshot) === 1 && !parked ? [ANSWER, KEY_OFF, WITHDRAW] : [];
}

export const models = [
  {
    machine: ibus.ibusAdapterMachine,
    events: [
      ...[{ type: 'serial.opened' }, FROM_CAR, OWN],
      ...['No such file', 'Permission denied'].map((reason) => ({ type: 'serial.closed', reason })),
    ],
    rests: ['asleep'],
    check({ before, event, after, sent }) {
      if (before.matches('asleep')) expect(after.matches('awake')).toBe(event === FROM_CAR);
      if (event.type !== 'serial.closed') return;
      // A port that stays missing is told once, and not at every try.
      const isNews = event.reason !== before.context.fault;
      expect(sent('system.notice')).toHaveLength(isNews ? 1 : 0);
      if (before.matches('awake') || before.matches('asleep'))
        expect(sent('ibus.state')).toMatchObject([{ state: 'unplugged' }]);
    },
  },
  {
    machine: ibus.ibusReceiverMachine,
    events: [PING, PING.slice(0, 2), PING.slice(2), fromHex('68 20')].map(data),
    rests: ['betweenFrames'],
    check({ before, event, after, emitted }) {
      const { frames = [], skippedBytes = 0 } = emitted[0] ?? {};
      const bytesIn = before.context.pending.length + (event.bytes?.length ?? 0);
      const bytesOut = frames.reduce((sum, { length }) => sum + length, skippedBytes);

      expect(frames.every((frame) => isFrame(frame))).toBe(true);
      expect(bytesOut + after.context.pending.length).toBe(bytesIn);
      expect(after.matches('betweenFrames')).toBe(after.context.pending.length === 0);
    },
  },
  {
    machine: ibus.transceiverMachine,
    inputs: [false, true].map((cts) => ({ cts, sources: null })),
    events: transceiverEvents,
    leads: [
      [AWAKE, UNASKED, ANSWER],
      [AWAKE, modules('GM1', null), LOCK_JOB],
      [...FIRST_WRITE, ...Array(SILENT_FRAMES).fill(UNECHOED).flat()],
      [
        ...FIRST_WRITE,
        ...Array(MAX_RETRIES + 1)
          .fill(COLLIDED)
          .flat(),
      ],
    ],
    rests: ['line.idle', 'echo', 'sender.off', 'sender.on.idle'],
    check({ before, event, after, sent }) {
      const { inFlight, parked } = after.context;
      const writes = sent('serial.write');
      const taken = event.type === 'ibus.send' ? 1 : 0;

      // Each frame is held or has one outcome, and only one is ever on the wire.
      expect({
        frames: held(after) + sent('ibus.outcome').length,
        isWriting: isWriting(after),
      }).toEqual({
        frames: held(before) + taken,
        isWriting: inFlight !== null,
      });
      if (event.frames?.[0] === PONG) expect(sent('ibus.pong')).toEqual([]);
      if (event === LOCK_JOB) expect(sent('ibus.outcome')).toMatchObject([{ outcome: 'dropped' }]);
      if (writes.length === 0) return;
      expect(writes).toHaveLength(1);
      expect(after.matches({ line: 'idle' })).toBe(true);
      expect(inFlight.collisions).toBeLessThanOrEqual(MAX_RETRIES);
      if (isWriting(before)) expect(event.type).toMatch(/firstEcho|rescan/);
      if (parked || before.context.queue.some(({ frame }) => frame === PONG))
        expect(writes[0].bytes).toBe(PONG);
    },
  },
];
