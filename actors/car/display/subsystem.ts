import {
  buttonsMachine,
  clusterTextMachine,
  detectionMachine,
  lineMachine,
  menuMachine,
  monitorMachine,
  nowPlayingTextMachine,
  radioMenusMachine,
  screenMachine,
  settingsMachine,
  softKeysMachine,
} from '../../../machines/car/display/catalogue.js';
import type { Config } from '../../config.js';
import { defineActor, type Subsystem } from '../../kernel/subsystem.js';

export function displaySubsystem({ display, settings }: Config): Subsystem {
  const { kind, layout, charset } = display;
  return {
    name: 'display',
    actors: [
      defineActor('settings', settingsMachine, { configured: settings }),
      defineActor('detection', detectionMachine, { kind, layout }),
      defineActor('screen', screenMachine),
      defineActor('nowPlayingText', nowPlayingTextMachine),
      defineActor('menu', menuMachine),
      defineActor('buttons', buttonsMachine),
      defineActor('line', lineMachine),
      defineActor('softKeys', softKeysMachine),
      defineActor('monitor', monitorMachine, { charset }),
      defineActor('radioMenus', radioMenusMachine),
      defineActor('clusterText', clusterTextMachine),
    ],
    retained: [
      'car.settings',
      'car.displays',
      'car.screen',
      'screen.claim',
      'display.caller',
      'menu.browsing',
      'menu.list',
      'menu.nowPlaying',
      { type: 'menu.page', key: 'page' },
    ],
  };
}
