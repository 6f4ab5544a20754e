import type { Stage } from '../stage.js';

export function simulateModule(_stage: Stage): object {
  return {};
}
