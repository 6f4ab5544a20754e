import { and, not, stateIn } from 'xstate';

import { initialContext, transceiverSetup } from './transceiver-setup.js';

const unechoed = { target: '#senderIdle', actions: ['countSilence', 'succeed'] } as const;

/** Shares one wire with every other module: waits for a gap, sends, and checks the echo. */
export const transceiverMachine = transceiverSetup.createMachine({
  id: 'transceiver',
  context: ({ input }) => initialContext(input),
  type: 'parallel',
  on: {
    'ibus.framed': { actions: 'sortEchoesFromMessages' },
    'ibus.withdraw': { actions: 'withdraw' },
    'car.ignition': { actions: ['noteIgnition', 'dropForbidden'] },
    'vehicle.modules': { actions: 'noteModules' },
  },
  states: {
    line: {
      initial: 'busy',
      on: { 'serial.data': '.busy' },
      states: {
        busy: { after: { idleGap: 'idle' } },
        idle: { id: 'lineIdle' },
      },
    },

    echo: {
      initial: 'unknown',
      on: { 'echo.heard': { target: '.heard', actions: ['forgetSilence', 'cancelRetry'] } },
      states: {
        unknown: { always: { guard: 'isAlwaysSilent', target: 'absent' } },
        heard: { id: 'echoHeard', always: { guard: 'isAlwaysSilent', target: 'absent' } },
        absent: {
          id: 'echoAbsent',
          description: 'Frames are sent once, unchecked.',
          entry: 'tellNoEcho',
        },
      },
    },

    sender: {
      initial: 'off',
      on: { 'ibus.send': { actions: 'holdBack' } },
      states: {
        off: {
          description: 'The adapter is unplugged, or the bus asleep.',
          on: { 'ibus.state': { guard: 'isAwake', target: 'on' } },
        },
        on: {
          initial: 'idle',
          on: {
            'ibus.state': { guard: not('isAwake'), target: 'off', actions: 'dropAll' },
            'ibus.send': { guard: 'mayGo', actions: 'enqueue' },
          },
          states: {
            idle: { id: 'senderIdle', always: { guard: 'hasFrames', target: 'waiting' } },

            waiting: {
              initial: 'forGap',
              always: { guard: not('hasFrames'), target: 'idle' },
              after: { stuck: { target: 'idle', actions: ['tellStuck', 'dropTimedOut'] } },
              states: {
                forGap: {
                  always: [
                    {
                      guard: and(['hasFrames', 'usesCts', stateIn('#lineIdle')]),
                      target: 'forCts',
                    },
                    { guard: and(['hasFrames', stateIn('#lineIdle')]), target: '#writing' },
                  ],
                },
                forCts: {
                  entry: 'readCts',
                  on: {
                    'serial.cts': [
                      {
                        guard: 'isCtsUnreadable',
                        target: 'forGap',
                        actions: ['tellNoCts', 'giveUpCts'],
                      },
                      { guard: and(['isCtsAsserted', stateIn('#lineIdle')]), target: '#writing' },
                      { target: 'forOtherSender' },
                    ],
                  },
                },
                forOtherSender: { after: { ctsRecheck: 'forGap' } },
              },
            },

            writing: {
              id: 'writing',
              entry: 'write',
              initial: 'starting',
              on: {
                'echo.heard': { guard: 'isAwaitedEcho', target: 'pausing', actions: 'succeed' },
              },
              states: {
                starting: {
                  always: [
                    { guard: stateIn('#echoHeard'), target: 'checked' },
                    { guard: stateIn('#echoAbsent'), target: 'unchecked' },
                    { target: 'probing' },
                  ],
                },
                checked: {
                  on: { 'serial.data': { actions: 'collect' } },
                  always: { guard: 'cameBackAltered', target: '#backingOff' },
                  after: { echo: { target: '#backingOff', actions: 'countSilence' } },
                },
                unchecked: {
                  on: { 'serial.data': { actions: 'collect' } },
                  always: { guard: 'cameBackAltered', target: '#backingOff' },
                  after: { wireTime: { target: '#pausing', actions: 'succeed' } },
                },
                probing: {
                  description: 'No echo has ever come, so its absence is no sign of a collision.',
                  on: { 'serial.data': { actions: 'collect' }, 'echo.garbled': '#backingOff' },
                  after: {
                    firstEcho: [{ guard: 'cameBackUnfinished', target: 'doubting' }, unechoed],
                  },
                },
                doubting: {
                  description: "A garbled echo or another module's frame: the receiver will tell.",
                  on: { 'echo.garbled': '#backingOff' },
                  after: { rescan: unechoed },
                },
              },
            },

            pausing: { id: 'pausing', after: { ownGap: 'idle' } },
            backingOff: {
              id: 'backingOff',
              description: 'A random wait, so that two senders do not collide again.',
              entry: 'retryOrFail',
              after: { backOff: 'idle' },
            },
          },
        },
      },
    },
  },
});
