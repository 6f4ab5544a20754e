import { settingsMachine } from '../../../machines/car/display/catalogue.js';
import type { Config } from '../../config.js';
import { defineActor, type Subsystem } from '../../kernel/subsystem.js';

export function displaySubsystem(config: Config): Subsystem {
  return {
    name: 'display',
    actors: [defineActor('settings', settingsMachine, { configured: config.settings })],
    retained: [
      'car.settings',
      'car.displays',
      'car.screen',
      'screen.claim',
      'display.caller',
      'menu.browsing',
      { type: 'menu.page', key: 'page' },
    ],
  };
}
