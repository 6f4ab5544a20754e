import type { Control } from '../../car/radio/events.js';
import type { EngineCall, PlaylistCall, VideoKeyPressed } from '../events.js';

/** One click of the knob, one press on a remote, or one beat of a held key. */
const SEEK_STEP_MS = 10_000;

export function seekBy(steps: number): EngineCall {
  const type = steps < 0 ? 'video.rewind' : 'video.fastForward';
  return { type, byMs: Math.abs(steps) * SEEK_STEP_MS };
}

export function actionOf(event: Control | VideoKeyPressed) {
  return event.type === 'video.key' ? event.key : event.action;
}

/** What one press on the car's buttons, or on a remote, asks of the player. */
export function callFor(
  event: Control | VideoKeyPressed,
  isPaused: boolean,
): EngineCall | PlaylistCall | undefined {
  if (event.type === 'car.control' && event.action === 'turn') return seekBy(event.steps);
  const action = actionOf(event);
  switch (action) {
    case 'next':
    case 'previous':
      return { type: `playlist.${action}` };
    case 'play':
    case 'pause':
      return { type: 'video.setPause', paused: action === 'pause' };
    case 'playPause':
      return { type: 'video.setPause', paused: !isPaused };
    case 'forward':
      return seekBy(1);
    case 'back':
      return seekBy(-1);
    default:
      return undefined;
  }
}
