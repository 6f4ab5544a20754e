import { assertEvent, assign, emit, enqueueActions, not, setup } from 'xstate';

import type { Address } from '../../../protocols/bluetooth/address.js';
import type { DisplayMessage } from '../../car/display/events.js';
import type { Sound } from '../../car/radio/events.js';
import { actorTime } from '../../kernel/actor-time.js';
import { type BackOff, backOffDelay } from '../../kernel/back-off.js';
import { type Notice, notice } from '../../kernel/events.js';
import {
  type ConnectionChanged,
  type ConnectionClosed,
  type ConnectionId,
  connectionId,
} from '../connection/events.js';
import { trackConnections } from '../connection/open-connections.js';
import type { CurrentPhone, MusicFact } from '../events.js';
import type { A2dpReport, SpeakerCommand, SpeakerReport, SpeakerSilence } from './events.js';

/** Short, so that the sound is back within 2 s of being possible. */
const SPEAKER_BACK_OFF: BackOff = { firstMs: 100, longestMs: 800 };
/** It grows, so that a slow computer's player is given the time to start. */
const STALL_LIMIT: BackOff = { firstMs: 1_000, longestMs: 10_000 };
/** A player that has gone this long without a fault is well again. */
const STEADY_MS = 2_000;
const LASTING_SILENCE_MS = 3_000;

const STALLED = 'the phone plays, but no samples reach the sound card';
const NO_SOUND = { en: 'No sound', de: 'Kein Ton' };
const ALL_CLEAR = [
  { type: 'speaker.silence' },
  { type: 'display.message', by: 'speaker', text: null },
] as const;

interface Context {
  phone: Address;
  up: ConnectionId[];
  /** The phones whose streams have started. */
  streaming: ConnectionId[];
  owner: Sound['owner'];
  hasPlayer: boolean;
  playing: boolean;
  flowing: boolean;
  failures: number;
  /** When the first of the present failures came. */
  failingSince: number;
  /** The cause, once the silence has lasted. */
  silence?: string;
}

type InputEvent =
  | CurrentPhone
  | ConnectionChanged
  | ConnectionClosed
  | SpeakerReport
  | Sound
  | Extract<A2dpReport | MusicFact, { type: 'a2dp.audio' | 'music.status' | 'music.track' }>;

function factsIn({ up, streaming }: Context, event: InputEvent): Partial<Context> {
  switch (event.type) {
    case 'bluetooth.phone':
      return { phone: event.phone?.address ?? '' };
    case 'car.sound':
      return { owner: event.owner };
    case 'music.status':
      return { playing: event.status === 'playing' };
    case 'music.track':
      return { hasPlayer: event.track !== undefined };
    case 'speaker.flow':
      return { flowing: event.flowing };
    case 'a2dp.audio': {
      const id = connectionId(event.profile, event.address);
      const others = streaming.filter((other) => other !== id);
      return { streaming: event.state === 'started' ? [...others, id] : others };
    }
    default: {
      assertEvent(event, ['connection.changed', 'connection.closed']);
      const stillUp = trackConnections(up, event);
      return { up: stillUp, streaming: streaming.filter((id) => stillUp.includes(id)) };
    }
  }
}

const note = { actions: 'note' } as const;

/** Keeps the current phone's sound flowing to the car, and says so when it cannot. */
export const speakerMachine = setup({
  types: {
    context: {} as Context,
    events: {} as InputEvent,
    emitted: {} as SpeakerCommand | SpeakerSilence | DisplayMessage | Notice,
  },
  guards: {
    isWanted: ({ context: { owner, up, phone } }) =>
      owner === 'music' && up.includes(connectionId('a2dpSink', phone)),
    isOtherPhone: ({ context, event }) => factsIn(context, event).phone !== context.phone,
    // A paused phone may keep its stream started, and send nothing.
    lacksSamples: ({ context: { flowing, streaming, phone, playing, hasPlayer } }) =>
      !flowing && streaming.includes(connectionId('a2dpSink', phone)) && (playing || !hasPlayer),
  },
  actions: {
    note: assign(({ context, event }) => factsIn(context, event)),
    start: enqueueActions(({ context, enqueue }) => {
      enqueue.assign({ flowing: true });
      enqueue.emit({ type: 'speaker.start', address: context.phone });
    }),
    stop: emit({ type: 'speaker.stop' }),
    countFailure: enqueueActions(({ context, event, enqueue, self }) => {
      const cause = event.type === 'speaker.failed' ? event.detail : STALLED;
      const failingSince = context.failures === 0 ? actorTime(self) : context.failingSince;
      enqueue.assign({ failures: context.failures + 1, failingSince });
      if (context.failures === 0) enqueue.emit(notice('warn', `The music was cut off: ${cause}`));
      if (actorTime(self) - failingSince < LASTING_SILENCE_MS || cause === context.silence) return;
      enqueue.assign({ silence: cause });
      enqueue.emit({ type: 'speaker.silence', cause });
      if (context.silence !== undefined) return;
      enqueue.emit(notice('error', `No sound: ${cause}`));
      enqueue.emit({ type: 'display.message', by: 'speaker', text: NO_SOUND });
    }),
    forgetFailures: enqueueActions(({ context, enqueue }) => {
      enqueue.assign({ failures: 0, silence: undefined });
      if (context.silence !== undefined) for (const report of ALL_CLEAR) enqueue.emit(report);
    }),
    reportAllClear: enqueueActions(({ enqueue }) => {
      for (const report of ALL_CLEAR) enqueue.emit(report);
    }),
  },
  delays: {
    retry: ({ context }) => backOffDelay(context.failures, SPEAKER_BACK_OFF),
    stallLimit: ({ context }) => backOffDelay(context.failures + 1, STALL_LIMIT),
    steady: STEADY_MS,
  },
}).createMachine({
  id: 'speaker',
  context: {
    phone: '',
    up: [],
    streaming: [],
    owner: 'music',
    hasPlayer: false,
    playing: false,
    flowing: true,
    failures: 0,
    failingSince: 0,
  },
  entry: 'reportAllClear',
  initial: 'silent',
  on: {
    'bluetooth.phone': { guard: 'isOtherPhone', target: '.silent', actions: 'note' },
    'connection.changed': note,
    'connection.closed': note,
    'a2dp.audio': note,
    'car.sound': note,
    'music.status': note,
    'music.track': note,
  },
  states: {
    silent: {
      description: 'No phone can send sound, or a call or a video has the card.',
      always: { guard: 'isWanted', target: 'wanted' },
    },
    wanted: {
      exit: ['stop', 'forgetFailures'],
      always: { guard: not('isWanted'), target: 'silent' },
      initial: 'playing',
      states: {
        playing: {
          entry: 'start',
          on: {
            'speaker.flow': note,
            'speaker.failed': { target: 'backingOff', actions: 'countFailure' },
          },
          initial: 'running',
          states: {
            running: {
              always: { guard: 'lacksSamples', target: 'stalled' },
              after: { steady: { actions: 'forgetFailures' } },
            },
            stalled: {
              description: 'The player may be alive and yet take no samples.',
              always: { guard: not('lacksSamples'), target: 'running' },
              after: {
                stallLimit: { target: '#speaker.wanted.backingOff', actions: 'countFailure' },
              },
            },
          },
        },
        backingOff: { after: { retry: 'playing' } },
      },
    },
  },
});
