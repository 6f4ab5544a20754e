import type { Stage } from '../stage.js';

export function simulateWifi(_stage: Stage): object {
  return {};
}
