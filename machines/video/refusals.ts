import type { VideoProblem } from '../../protocols/video/video-error.js';
import { requestIdOf } from '../kernel/request-id.js';
import { type EngineContext, MAX_VOLUME } from './engine-context.js';
import type { EngineCall, Refused, VideoStatus } from './events.js';
import { isActive, isOpen } from './status.js';

export function refusal(call: { type: string }, problem: VideoProblem): Refused {
  return { type: 'video.refused', call: call.type, ...problem, ...requestIdOf(call) };
}

export function invalid(what: string, expected: string, value: unknown): VideoProblem {
  return { code: 'invalid-argument', message: `${what} must be ${expected}, not ${String(value)}` };
}

export function timeProblem(value: number): VideoProblem | undefined {
  if (Number.isFinite(value) && value >= 0) return undefined;
  return invalid('A time', '0 or more milliseconds', value);
}

export function pathProblem(path: unknown): VideoProblem | undefined {
  if (typeof path === 'string' && path !== '' && !path.includes('\0')) return undefined;
  return invalid('A path', 'the name of a file', JSON.stringify(path));
}

function volumeProblem(what: string, value: number): VideoProblem | undefined {
  if (Number.isInteger(value) && value >= 0 && value <= MAX_VOLUME) return undefined;
  return invalid(what, `a whole number from 0 to ${MAX_VOLUME}`, value);
}

const NO_VOLUME_SINK: VideoProblem = {
  code: 'unsupported',
  message: 'This player has no volume control; give it a volume sink',
};

/** Why a call would be refused in any status. */
export function callProblem(
  call: EngineCall,
  { hasVolume }: EngineContext,
): VideoProblem | undefined {
  switch (call.type) {
    case 'video.setPath':
    case 'video.describe':
      return pathProblem(call.path);
    case 'video.playFile':
      return pathProblem(call.path) ?? timeProblem(call.startMs ?? 0);
    case 'video.seek':
      return timeProblem(call.positionMs);
    case 'video.fastForward':
    case 'video.rewind':
      return timeProblem(call.byMs);
    case 'video.setVolume':
      return hasVolume ? volumeProblem('The volume', call.volume) : NO_VOLUME_SINK;
    case 'video.volumeUp':
    case 'video.volumeDown':
      return hasVolume ? volumeProblem('A volume step', call.step) : NO_VOLUME_SINK;
    default:
      return undefined;
  }
}

export function wrongState(call: string, status: VideoStatus): VideoProblem {
  const verb = call.slice(call.indexOf('.') + 1);
  const cause = !isOpen(status)
    ? 'the player is not open; open it first'
    : verb === 'play' && !isActive(status)
      ? 'no path is set; set one first'
      : `the player's status is "${status}"`;
  return { code: 'wrong-state', message: `The call "${verb}" is refused: ${cause}` };
}
