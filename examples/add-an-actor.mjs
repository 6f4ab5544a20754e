// Add an actor to the bridge. It hears the events that its chart names, and speaks with `emit`.
import assert from 'node:assert/strict';

import { defineActor } from 'dashbridge';
import { simulatedBridge } from 'dashbridge/testing';
import { createMachine, emit } from 'xstate';

const quietParking = createMachine({
  id: 'quietParking',
  initial: 'driving',
  states: {
    driving: {
      on: {
        'vehicle.drivetrain': {
          guard: ({ event }) => event.gear === 'reverse',
          target: 'reversing',
        },
      },
    },
    reversing: {
      entry: emit({ type: 'music.pause' }),
      exit: emit({ type: 'music.play' }),
      on: {
        'vehicle.drivetrain': { guard: ({ event }) => event.gear !== 'reverse', target: 'driving' },
      },
    },
  },
});

const { bridge, car, phone, clock } = simulatedBridge({ strict: true });
bridge.add({ name: 'mine', actors: [defineActor('quietParking', quietParking)] });
car.ignition('on');
car.radio.select('changer');
clock.advance(3_000);

car.shift('reverse');
clock.advance(1_000);
assert.equal(phone.player.status, 'paused');

car.shift('drive');
clock.advance(1_000);
assert.equal(phone.player.status, 'playing');
console.log('The music paused for as long as the car was in reverse.');
