import type { Stage } from '../stage.js';

export function simulatePhone(_stage: Stage): object {
  return {};
}
