import { not } from 'xstate';

import { initialContext } from './engine-context.js';
import { engineSetup } from './engine-setup.js';

const refuse = { actions: 'refuse' } as const;
const changeSetting = { actions: ['changeSettings', 'configureOutput'] } as const;
const changeVolume = {
  guard: 'isValid',
  actions: ['changeSettings', 'configureOutput', 'reportVolume'],
} as const;

const onSeek = <const Target extends string>(target: Target) => {
  const seek = { guard: 'isValid', target, actions: 'takeSeekTarget' } as const;
  return { 'video.seek': seek, 'video.fastForward': seek, 'video.rewind': seek };
};

const transport = engineSetup.createStateConfig({
  description: 'What the user wants.',
  initial: 'playing',
  states: {
    playing: {
      entry: { type: 'report', params: 'playing' },
      on: {
        'video.setPause': [
          { guard: 'wantsPause', target: 'paused', actions: { type: 'pauseOutput', params: true } },
          {},
        ],
      },
    },
    paused: {
      entry: { type: 'report', params: 'paused' },
      on: {
        'video.setPause': [
          { guard: 'wantsPause' },
          { target: 'playing', actions: { type: 'pauseOutput', params: false } },
        ],
        'video.play': { target: 'playing', actions: { type: 'pauseOutput', params: false } },
      },
    },
  },
});

const loaded = engineSetup.createStateConfig({
  initial: 'still',
  on: onSeek('.seeking'),
  states: {
    still: {
      entry: 'reportPosition',
      always: { guard: not('isPaused'), target: 'moving' },
      on: { 'videoOutput.progress': { actions: ['takePosition', 'reportPosition'] } },
    },
    moving: {
      description: 'The output reports each second. One that falls silent has hung.',
      entry: 'startMoving',
      exit: 'stopMoving',
      always: { guard: 'isPaused', target: 'still' },
      after: { patience: { actions: 'declareOutputLost' } },
      on: {
        'videoOutput.progress': {
          target: 'moving',
          reenter: true,
          actions: ['takePosition', 'reportPosition'],
        },
      },
    },
    seeking: {
      description: 'A further seek counts from this one’s target, and replaces it.',
      entry: 'seekOutput',
      after: { patience: { actions: 'declareOutputLost' } },
      on: { 'videoOutput.landed': { target: 'still', actions: 'takePosition' } },
    },
  },
});

const output = engineSetup.createStateConfig({
  description: 'How far the output has got with it.',
  initial: 'loading',
  on: {
    ...onSeek('.loading'),
    'videoOutput.failed': { guard: 'canRecover', target: '.recovering', actions: 'noteLoss' },
  },
  states: {
    loading: {
      entry: 'load',
      after: { patience: { actions: 'declareOutputLost' } },
      on: { 'videoOutput.loaded': { target: 'loaded', actions: 'noteStart' } },
    },
    loaded,
    recovering: {
      description: 'mpv or ffmpeg died. Another will carry on from the same place.',
      entry: 'release',
      after: { backOff: 'loading' },
    },
  },
});

/** Plays one file at a time through an output port. */
export const videoEngineMachine = engineSetup.createMachine({
  id: 'videoEngine',
  context: ({ input }) => initialContext(input.hasVolume),
  initial: 'none',
  on: {
    'video.audioDevice': changeSetting,
    'video.blanking': changeSetting,
    // Starts it at an earlier engine's volume.
    'video.volume': { actions: 'changeSettings' },
    // A call that no state below has taken is wrong for the status, or has a bad argument.
    'video.open': refuse,
    'video.close': refuse,
    'video.setPath': refuse,
    'video.play': refuse,
    'video.playFile': refuse,
    'video.stop': refuse,
    'video.setPause': refuse,
    'video.seek': refuse,
    'video.fastForward': refuse,
    'video.rewind': refuse,
    'video.setVolume': refuse,
    'video.volumeUp': refuse,
    'video.volumeDown': refuse,
    'video.setMute': refuse,
    'video.describe': refuse,
  },
  states: {
    none: {
      description: 'New, or restarted after a crash that may have left the output playing.',
      entry: ['release', { type: 'report', params: 'none' }],
      on: { 'video.open': 'open' },
    },
    closed: {
      entry: ['release', 'moveToStart', { type: 'report', params: 'closed' }],
      on: { 'video.open': 'open' },
    },
    open: {
      entry: 'configureOutput',
      initial: 'idle',
      on: {
        'video.close': 'closed',
        'video.playFile': {
          guard: 'isValid',
          target: '.active',
          actions: ['takePath', 'takeStart'],
        },
        'video.setVolume': changeVolume,
        'video.volumeUp': changeVolume,
        'video.volumeDown': changeVolume,
        'video.setMute': { actions: changeVolume.actions },
        'video.describe': { guard: 'isValid', actions: 'describe' },
      },
      states: {
        idle: {
          initial: 'opened',
          on: {
            'video.setPath': { guard: 'isValid', actions: ['takePath', 'moveToStart'] },
            'video.play': { guard: 'hasPath', target: 'active', actions: 'takeStart' },
          },
          states: {
            opened: { entry: { type: 'report', params: 'opened' } },
            stopped: { entry: ['moveToStart', { type: 'report', params: 'stopped' }] },
            finished: {
              entry: ['moveToEnd', 'reportFinish', { type: 'report', params: 'finished' }],
              on: { 'video.stop': 'stopped' },
            },
          },
        },
        active: {
          type: 'parallel',
          exit: ['reportPosition', 'unload'],
          on: {
            'video.stop': 'idle.stopped',
            'videoOutput.ended': [
              { guard: 'isCutShort', target: 'idle.stopped', actions: 'reportFailure' },
              { target: 'idle.finished' },
            ],
            'videoOutput.failed': { target: 'idle.stopped', actions: 'reportFailure' },
          },
          states: { transport, output },
        },
      },
    },
  },
});
