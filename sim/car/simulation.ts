import type { Stage } from '../stage.js';

export function simulateCar(_stage: Stage): object {
  return {};
}
