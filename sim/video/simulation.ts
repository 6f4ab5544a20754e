import type { Stage } from '../stage.js';

export function simulateVideo(_stage: Stage): object {
  return {};
}
