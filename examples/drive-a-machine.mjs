// Drive one machine from a test: no bus, no car, and time that moves only when told to.
import assert from 'node:assert/strict';

import { supervisorMachine } from 'dashbridge/machines';
import { VirtualClock } from 'dashbridge/testing';
import { createActor } from 'xstate';

const clock = new VirtualClock();
const supervisor = createActor(supervisorMachine, { clock, input: { actor: 'player' } }).start();
const restartedAt = [];
supervisor.on('supervisor.restart', () => restartedAt.push(clock.now()));

for (let crashes = 0; crashes < 3; crashes++) {
  supervisor.send({ type: 'supervisor.crashed', actor: 'player', error: 'out of memory' });
  clock.advance(1_000);
}

assert.deepEqual(restartedAt, [10, 1_020, 2_040]);
console.log('Each restart waited twice as long as the one before.');
