import { Rtos } from '../../../actors/os/client/rtos.js';
import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';

/** An OS on virtual time. Threads write to `story`, and so does any error that ends one. */
export function rig() {
  const clock = new VirtualClock();
  const story = [];
  const os = new Rtos(clock, {
    onError: (error, { name }) =>
      story.push(`${name}: ${error.code ?? error.message} at ${clock.now()}`),
  });
  const thread = (name, priority, body) => os.createThread({ name, priority }, body);
  return { clock, os, story, thread };
}
